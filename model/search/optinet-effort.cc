// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-effort.h"

#include "ns3/optinet-interrupt.h"

#include <algorithm>

namespace ns3::optinet
{

Effort::Effort(const Budget& budget)
    : m_mostSeconds(budget.seconds),
      m_mostIterations(budget.iterations)
{
}

Effort
Effort::Share(double timeShare) const
{
    Effort share{Budget{}};
    share.m_mostIterations = m_mostIterations;
    if (const std::optional<double> left = GetSecondsLeft())
    {
        share.m_mostSeconds = timeShare * *left;
    }
    return share;
}

Effort
Effort::Stage(double timeShare, double work) const
{
    Effort stage = Share(timeShare);
    if (!m_mostSeconds && !m_mostIterations)
    {
        stage.m_mostWork = work;
    }
    return stage;
}

Effort
Effort::Chore(double timeShare, double work) const
{
    Effort chore = Share(timeShare);
    chore.m_mostIterations.reset();
    chore.m_mostWork = work;
    return chore;
}

double
Effort::GetProgress() const
{
    double progress = std::max(m_mostWork ? m_work / *m_mostWork : 0,
                               m_mostIterations ? m_iterations / *m_mostIterations : 0);
    if (m_mostSeconds)
    {
        progress = std::max(progress,
                            *m_mostSeconds > 0 ? 1 - GetSecondsLeft().value() / *m_mostSeconds : 1);
    }
    return IsInterrupted() ? std::max(progress, 1.0) : progress;
}

std::optional<double>
Effort::GetSecondsLeft() const
{
    if (IsInterrupted())
    {
        return 0;
    }
    if (!m_mostSeconds)
    {
        return std::nullopt;
    }
    return *m_mostSeconds - m_watch.GetSeconds();
}

} // namespace ns3::optinet
