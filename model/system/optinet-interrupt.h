// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include <csignal>

namespace ns3::optinet
{

/// While it lives, Ctrl-C only sets the flag that searches stop at. Pressed again a second later,
/// it ends the process. A library never makes one: that is for a program to decide.
class InterruptCatcher
{
  public:
    InterruptCatcher();
    ~InterruptCatcher();
    InterruptCatcher(const InterruptCatcher&) = delete;
    InterruptCatcher& operator=(const InterruptCatcher&) = delete;

  private:
    struct sigaction m_before = {};
};

/// Once true, it stays so.
bool IsInterrupted();

/// Holds back the signals that ask a process to end, for as long as it lives.
class SignalHold
{
  public:
    SignalHold();
    ~SignalHold();
    SignalHold(const SignalHold&) = delete;
    SignalHold& operator=(const SignalHold&) = delete;

  private:
    sigset_t m_before{};
};

} // namespace ns3::optinet
