// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/node.h"
#include "ns3/nstime.h"
#include "ns3/object.h"

namespace ns3::optinet
{

/// One direction of the medium between two neighboring nodes.
class Span : public Object
{
  public:
    static TypeId GetTypeId();

    void Lay(Ptr<Node> from, Ptr<Node> to, const Time& delay);

    Ptr<Node> GetFrom() const
    {
        return m_from;
    }

    Ptr<Node> GetTo() const
    {
        return m_to;
    }

    Time GetDelay() const
    {
        return m_delay;
    }

  protected:
    void DoDispose() override;

  private:
    Ptr<Node> m_from;
    Ptr<Node> m_to;
    Time m_delay;
};

} // namespace ns3::optinet
