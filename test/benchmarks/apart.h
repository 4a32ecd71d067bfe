// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include <array>
#include <functional>
#include <stdexcept>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace ns3::optinet
{

template <typename Result>
struct Outcome
{
    Result result{};
    double peakMegabytes = 0;
};

/// In a process of its own, so that no run inherits another's heap.
template <typename Result>
Outcome<Result>
RunApart(const std::function<Result()>& run)
{
    static_assert(std::is_trivially_copyable_v<Result>);
    std::array<int, 2> ends{};
    const pid_t child = pipe(ends.data()) == 0 ? fork() : -1;
    if (child == 0)
    {
        const Result result = run();
        _exit(write(ends[1], &result, sizeof result) == sizeof result ? 0 : 1);
    }
    close(ends[1]);
    Outcome<Result> outcome;
    rusage usage{};
    if (child < 0 || read(ends[0], &outcome.result, sizeof(Result)) != sizeof(Result) ||
        wait4(child, nullptr, 0, &usage) < 0)
    {
        throw std::runtime_error("a run failed");
    }
    close(ends[0]);
    outcome.peakMegabytes = static_cast<double>(usage.ru_maxrss) / 1024;
    return outcome;
}

} // namespace ns3::optinet
