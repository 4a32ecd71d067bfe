// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "scratch.h"

#include <cstdio>
#include <functional>
#include <sys/wait.h>
#include <unistd.h>

namespace ns3::optinet
{

/// A method stays registered, so a test that adds one runs in a child process.
inline void
InChildProcess(const std::function<void()>& test)
{
    std::fflush(nullptr);
    const pid_t child = fork();
    if (child == 0)
    {
        EXPECT_EQ(ErrorOf(test), "nothing was thrown");
        std::fflush(nullptr);
        _exit(testing::Test::HasFailure() ? 1 : 0);
    }
    int status = -1;
    waitpid(child, &status, 0);
    EXPECT_EQ(status, 0);
}

} // namespace ns3::optinet
