// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include <cstdint>

namespace ns3::optinet
{

/// This process among the copies that mpirun, srun or a Slurm job array has started.
struct ClusterPlace
{
    uint64_t index = 0;
    uint64_t count = 1;
    unsigned cores = 1;         ///< That it may use.
    bool runsWithOthers = true; ///< Those of a job array may start hours apart.
};

/// By the environment.
ClusterPlace FindClusterPlace();

/// Those that this process may run on.
unsigned CountCores();

} // namespace ns3::optinet
