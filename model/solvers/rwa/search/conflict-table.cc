// SPDX-License-Identifier: GPL-2.0-only

#include "conflict-table.h"

namespace ns3::optinet::rwa
{

bool
ConflictTable::CanHold(const Model& model, uint32_t wavelengths)
{
    constexpr uint64_t MAX_CHANNELS = 50'000'000;
    return uint64_t{model.graph.CountLinks()} * wavelengths <= MAX_CHANNELS;
}

ConflictTable::ConflictTable(const Model& model,
                             const Assignment& paths,
                             uint32_t wavelengths,
                             int conflictCost)
    : m_wavelengths(wavelengths),
      m_stride(size_t{BlocksFor(wavelengths)} * BLOCK_SIZE),
      m_conflictCost(conflictCost),
      m_channels(m_stride * model.graph.CountLinks()),
      m_costs(m_channels.size())
{
    for (const OpticalPath& path : model.installed)
    {
        for (const LinkId link : path.links)
        {
            m_channels[link * m_stride + path.wavelength].history = MAX_COST;
        }
        Add(INSTALLED, path);
    }
    for (PathId id = 0; id < paths.size(); ++id)
    {
        if (paths[id].wavelength != BLOCKED)
        {
            Add(id, paths[id]);
        }
    }
}

void
ConflictTable::SetConflictCost(int cost)
{
    m_conflictCost = cost;
    for (size_t channel = 0; channel < m_channels.size(); ++channel)
    {
        Reprice(channel);
    }
}

void
ConflictTable::Add(PathId id, const OpticalPath& path)
{
    for (const LinkId link : path.links)
    {
        const size_t index = link * m_stride + path.wavelength;
        Channel& channel = m_channels[index];
        if (channel.paths == 0)
        {
            channel.holder = id;
        }
        else if (channel.paths == 1)
        {
            m_conflicts.resize(std::max<size_t>(m_conflicts.size(), m_conflictCount + 1));
            m_conflicts[m_conflictCount].channel = index;
            m_conflicts[m_conflictCount].paths.assign({channel.holder, id});
            channel.holder = m_conflictCount++;
        }
        else
        {
            m_conflicts[channel.holder].paths.push_back(id);
        }
        ++channel.paths;
        Reprice(index);
    }
}

void
ConflictTable::Remove(PathId id, const OpticalPath& path)
{
    for (const LinkId link : path.links)
    {
        const size_t index = link * m_stride + path.wavelength;
        Channel& channel = m_channels[index];
        if (channel.paths > 1)
        {
            std::vector<PathId>& paths = m_conflicts[channel.holder].paths;
            *std::find(paths.begin(), paths.end(), id) = paths.back();
            paths.pop_back();
        }
        if (--channel.paths == 1)
        {
            Conflict& ended = m_conflicts[channel.holder];
            Conflict& last = m_conflicts[--m_conflictCount];
            m_channels[last.channel].holder = channel.holder;
            channel.holder = ended.paths.front();
            ended.channel = last.channel;
            ended.paths.swap(last.paths);
        }
        Reprice(index);
    }
}

void
ConflictTable::RaiseHistory(const OpticalPath& path, int amount)
{
    for (const LinkId link : path.links)
    {
        const size_t index = link * m_stride + path.wavelength;
        Channel& channel = m_channels[index];
        if (channel.paths > 1)
        {
            if (channel.history == 0)
            {
                m_withHistory.push_back(index);
            }
            channel.history = static_cast<uint16_t>(std::min(MAX_COST, channel.history + amount));
            Reprice(index);
        }
    }
}

size_t
ConflictTable::DecayHistory(double share, Random& random)
{
    const size_t count = m_withHistory.size();
    size_t kept = 0;
    for (const size_t channel : m_withHistory)
    {
        uint16_t& history = m_channels[channel].history;
        history = static_cast<uint16_t>(share * history + random.Uniform());
        Reprice(channel);
        m_withHistory[kept] = channel;
        kept += history > 0 ? 1 : 0;
    }
    m_withHistory.resize(kept);
    return count;
}

PathId
ConflictTable::PickConflicting(Random& random, PathId spared) const
{
    const std::vector<PathId>& paths = m_conflicts[random.Below(m_conflictCount)].paths;
    size_t index = random.Below(paths.size());
    index = paths[index] != spared ? index : (index + 1) % paths.size();
    return paths[index] != INSTALLED ? paths[index] : paths[(index + 1) % paths.size()];
}

} // namespace ns3::optinet::rwa
