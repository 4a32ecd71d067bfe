// SPDX-License-Identifier: GPL-2.0-only

#include "steps.h"

#include "ns3/optinet-plan-file.h"

namespace ns3::optinet
{

ExitStatus
CheckCommand(const Request& request)
{
    const bool passes = PrintCheckedPlan(ReadPlan(request.planPath), SIZE_MAX);
    Print({{"Check", passes ? "The plan passes." : "The plan fails."}});
    return passes ? DONE : WANTING;
}

} // namespace ns3::optinet
