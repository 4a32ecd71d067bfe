// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "messenger.h"

#include <set>

namespace ns3::optinet
{

/// Restores paths by messages that travel hop by hop, as in RSVP-TE (RFC 3209). The node before a
/// cut sends a PathErr to the source, which sends a Path along a new route. The Resv that comes
/// back reserves each link, and when it arrives the traffic moves. A subclass says what is
/// reserved, and which route to try.
class SignaledRestoration : public RecoveryAgent
{
  public:
    explicit SignaledRestoration(Ptr<Messenger> messenger);

    bool IsSettled() const override
    {
        return RecoveryAgent::IsSettled() && m_messenger->IsIdle();
    }

  protected:
    /// The state of one LSP or lightpath.
    struct Session
    {
        Path working; ///< Empty unless it is set up.
        double mbps = 0;
        Path current{}; ///< Empty while it has no path.
        Path trying{};  ///< While a Path or Resv is under way.
        std::set<LinkId> held{};
        bool isBusy = false;     ///< A message of its own is under way.
        bool isBypassed = false; ///< `current` is cut, and repaired locally.
        uint32_t attempts = 0;   ///< Since the last cut or repair.
        uint64_t epoch = 0;      ///< Messages of earlier ones are stale.
        std::optional<size_t>
            restoration{}; ///< In the messenger's list, until it has a path again.
    };

    const Session& GetSession(uint32_t item) const
    {
        return m_sessions[item];
    }

    /// Takes the link from the item, and tells its source (RFC 3209, section 4.7.3).
    void Preempt(uint32_t item, LinkId link);

  private:
    virtual uint32_t CountItems() const = 0;
    /// With the item's working path and rate, as they are now.
    virtual Session Describe(uint32_t item) const = 0;
    virtual std::vector<Ptr<Span>> ListSpans(LinkId link) const = 0;
    virtual std::optional<Path> ChoosePath(uint32_t item) const = 0;
    /// Whether the item can have the link, after preempting others if it may.
    virtual bool Admit(uint32_t item, LinkId link) = 0;
    virtual void NoteHeld(uint32_t item, LinkId link, bool isHeld) = 0;
    /// Moves the traffic to the path, or with an empty one, stops it. Returns whether it could.
    virtual bool Switch(uint32_t item, const Path& path) = 0;

    /// The links over which local repair leads the item's traffic; none if there is no such repair.
    virtual Path TraceBypass(uint32_t /*item*/) const
    {
        return {};
    }

    void Recover() override;
    void Adopt(uint32_t item);
    std::optional<Time> FindCutTime(LinkId link) const;
    void Examine(uint32_t item);
    void Log(uint32_t item, Restoration::Cause cause, const Time& causedAt);
    /// Each of these is at the node before `path[index]`, or at the path's end.
    void SendPathErr(uint32_t item, const Path& path, size_t index);
    void SendPath(uint32_t item, size_t index);
    void SendResv(uint32_t item, size_t index);
    void Refuse(uint32_t item, size_t index);
    void Attempt(uint32_t item);
    void Complete(uint32_t item);
    void Send(uint32_t item,
              LinkId link,
              const Messenger::Action& onArrival,
              const Messenger::Action& onDown);
    void Hold(uint32_t item, LinkId link, bool isHeld);
    /// Frees the links in both directions from the node before `path[index]`, as messages reach
    /// them.
    void TearDown(uint32_t item, const Path& path, size_t index);
    void FreeIfUnused(uint32_t item, LinkId link);

    Ptr<Messenger> m_messenger;
    std::vector<Session> m_sessions;
    std::vector<bool> m_wasDown; ///< By span, at the last recovery.
    bool m_willRetry = false;
};

} // namespace ns3::optinet
