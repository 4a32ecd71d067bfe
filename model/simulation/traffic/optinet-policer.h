// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-flow-ledger.h"

namespace ns3::optinet
{

/// The two token buckets of a single-rate three-color marker (RFC 2697). Both start full.
class Meter : public SimpleRefCount<Meter>
{
  public:
    Meter(double mbps, double burstBytes);

    /// Adds the tokens up to `now`. What the committed bucket cannot hold goes to the excess one.
    void Fill(Ticks now);

    double committedBytes;
    double excessBytes;

  private:
    double m_bytesPerTick;
    double m_burstBytes;
    Ticks m_filledAt = 0;
};

/// Holds one flow to its meters, at the ingress. It drops what is beyond them, unless the flow is
/// of an AF class: then it raises the drop precedence, to 2 within the excess burst and to 3
/// beyond.
class Policer : public FrameSink
{
  public:
    static TypeId GetTypeId();

    /// The egresses of a hose share the meter of its ingress.
    void SetUp(std::vector<Ptr<Meter>> meters,
               uint8_t dscp,
               Ptr<FrameSink> next,
               Ptr<FlowLedger> ledger);

    void Receive(Frame& frame, Ticks now) override;

  protected:
    void DoDispose() override;

  private:
    /// Takes the frame's bytes from that bucket of every meter, if each has enough.
    bool Debit(double Meter::*bucket, double bytes);

    std::vector<Ptr<Meter>> m_meters;
    uint8_t m_dscp = 0;
    Ptr<FrameSink> m_next;
    Ptr<FlowLedger> m_ledger;
};

} // namespace ns3::optinet
