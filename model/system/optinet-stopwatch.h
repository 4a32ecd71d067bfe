// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include <chrono>

namespace ns3::optinet
{

/// Wall-clock time since it was made.
class Stopwatch
{
  public:
    double GetSeconds() const
    {
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - m_start).count();
    }

  private:
    std::chrono::steady_clock::time_point m_start = std::chrono::steady_clock::now();
};

} // namespace ns3::optinet
