// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-stopwatch.h"

#include <fmt/core.h>

#include <cmath>
#include <iostream>
#include <unistd.h>

namespace ns3::optinet
{

/// A bar on standard error, if that is a terminal. It is wiped when the run ends.
class ProgressBar
{
  public:
    ProgressBar() = default;
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;

    ~ProgressBar()
    {
        Draw("");
    }

    void Show(double done) const
    {
        constexpr size_t WIDTH = 30;
        const double elapsed = m_watch.GetSeconds();
        const std::string left =
            done > 0 && elapsed > 0.5
                ? fmt::format(", about {:.0f} s left", std::ceil(elapsed * (1 - done) / done))
                : "";
        Draw(fmt::format("         [{:<{}}] {:3.0f}%{}",
                         std::string(static_cast<size_t>(done * WIDTH), '#'),
                         WIDTH,
                         100 * done,
                         left));
    }

  private:
    void Draw(const std::string& line) const
    {
        if (m_isTerminal)
        {
            std::cerr << '\r' + line + "\x1b[K";
        }
    }

    bool m_isTerminal = isatty(STDERR_FILENO) != 0;
    Stopwatch m_watch;
};

} // namespace ns3::optinet
