// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-read-matrices.h"

#include "ns3/optinet-demand-patterns.h"
#include "ns3/optinet-option.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-text.h"

#include <fmt/core.h>

#include <filesystem>
#include <map>
#include <tuple>
#include <utility>

namespace ns3::optinet
{

namespace
{

/// Matrices times demands. A plan holds them all, and so does its file.
constexpr size_t MAX_MATRIX_RATES = 30'000'000;

/// The text with each run of digits padded to `width`, or without any if that is 0.
std::string
PadNumbers(std::string_view text, size_t width)
{
    std::string padded;
    while (!text.empty())
    {
        const size_t digits = std::min(text.find_first_not_of("0123456789"), text.size());
        if (digits == 0)
        {
            padded += text.front();
        }
        else if (width > 0)
        {
            padded.append(width - std::min(width, digits), '0').append(text.substr(0, digits));
        }
        text.remove_prefix(std::max<size_t>(digits, 1));
    }
    return padded;
}

std::vector<std::string>
ListMatrixFolder(const std::string& folder)
{
    constexpr size_t MOST_DIGITS = 24;
    std::vector<std::pair<std::string, std::string>> files;
    for (const std::filesystem::directory_entry& entry :
         std::filesystem::directory_iterator(folder))
    {
        const std::string name = entry.path().filename();
        if (name.front() != '.' && name.back() != '~' && !entry.is_directory())
        {
            files.emplace_back(PadNumbers(name, MOST_DIGITS), entry.path());
        }
    }
    if (files.empty())
    {
        throw std::invalid_argument(folder + " is an empty folder");
    }
    std::sort(files.begin(), files.end());
    return Transform(files, [](const auto& file) { return file.second; });
}

/// Gathers matrices over one list of demands.
class MatrixMerger
{
  public:
    void Add(const MatrixFile& file, Instance read)
    {
        if (read.demandsAreLightpaths || !read.trunks.empty())
        {
            throw InputError(
                file.path,
                1,
                fmt::format("this file lists {}, and cannot be one of several matrices",
                            read.trunks.empty() ? "lightpaths" : "trunks"));
        }
        NoteAssumptions(file.name, read.assumptions);
        m_merged.network = std::move(read.network);
        std::vector<double> rates(m_merged.demands.size());
        std::map<Key, size_t> rows;
        for (const Demand& demand : read.demands)
        {
            const Key key{demand.source, demand.target, demand.trafficClass};
            const DemandId id = Match(demand, m_ids[key], rows[key]++);
            rates.resize(m_merged.demands.size());
            rates[id] = demand.mbps;
        }
        m_merged.matrices.push_back({file.name, std::move(rates)});
        if (m_merged.matrices.size() * m_merged.demands.size() > MAX_MATRIX_RATES)
        {
            throw InputError(file.path,
                             1,
                             "with this one, the matrices have more than the limit of " +
                                 Plural(MAX_MATRIX_RATES, "rate"));
        }
    }

    Instance Finish() &&
    {
        for (const Note& note : m_notes)
        {
            m_merged.assumptions.push_back(note.matrices == m_merged.matrices.size()
                                               ? note.text
                                               : "in " + note.firstMatrix + ", " + note.text);
        }
        std::vector<bool> isLacking(m_merged.demands.size());
        for (DemandMatrix& matrix : m_merged.matrices)
        {
            matrix.mbps.resize(m_merged.demands.size());
            for (DemandId id = 0; id < matrix.mbps.size(); ++id)
            {
                isLacking[id] = isLacking[id] || matrix.mbps[id] == 0;
            }
        }
        if (const size_t lacking = std::count(isLacking.begin(), isLacking.end(), true);
            lacking > 0)
        {
            m_merged.assumptions.push_back(
                fmt::format("a demand sends nothing in a matrix that lacks it, which applies to {}",
                            Plural(lacking, "demand")));
        }
        if (m_boundsDiffer)
        {
            m_merged.assumptions.emplace_back(
                "where the matrices differ in a demand's delay bound, the tightest holds");
        }
        return std::move(m_merged);
    }

  private:
    using Key = std::tuple<NodeId, NodeId, TrafficClass>;

    struct Note
    {
        std::string text;
        std::string firstMatrix;
        size_t matrices = 0; ///< That have this very text.
    };

    /// Several rows of one pair and class are matched in their order.
    DemandId Match(const Demand& demand, std::vector<DemandId>& ids, size_t row)
    {
        if (row == ids.size())
        {
            ids.push_back(static_cast<DemandId>(m_merged.demands.size()));
            m_merged.demands.push_back(demand);
        }
        Demand& known = m_merged.demands[ids[row]];
        known.mbps = std::max(known.mbps, demand.mbps);
        m_boundsDiffer = m_boundsDiffer || known.maxDelayMs != demand.maxDelayMs;
        if (demand.maxDelayMs && (!known.maxDelayMs || demand.maxDelayMs < known.maxDelayMs))
        {
            known.maxDelayMs = demand.maxDelayMs;
        }
        return ids[row];
    }

    /// Of those that differ only in their counts, the first stands for all.
    void NoteAssumptions(const std::string& matrix, const std::vector<std::string>& texts)
    {
        for (const std::string& text : texts)
        {
            const auto known = std::find_if(m_notes.begin(), m_notes.end(), [&](const Note& note) {
                return note.text == text || (note.firstMatrix != matrix &&
                                             PadNumbers(note.text, 0) == PadNumbers(text, 0));
            });
            if (known != m_notes.end())
            {
                known->matrices += known->text == text ? 1 : 0;
            }
            else if (text.find("of rate 0") == std::string::npos)
            {
                m_notes.push_back({text, matrix, 1});
            }
        }
    }

    Instance m_merged;
    std::map<Key, std::vector<DemandId>> m_ids;
    std::vector<Note> m_notes;
    bool m_boundsDiffer = false;
};

} // namespace

std::vector<MatrixFile>
ListMatrixFiles(const std::vector<std::string>& paths)
{
    std::vector<MatrixFile> files;
    std::map<std::string, size_t> uses;
    for (const std::string& path : paths)
    {
        std::error_code unreadable;
        for (const std::string& file : std::filesystem::is_directory(path, unreadable)
                                           ? ListMatrixFolder(path)
                                           : std::vector{path})
        {
            files.push_back(
                {file,
                 IsDemandPattern(file) ? file : std::filesystem::path(file).filename().string()});
            ++uses[files.back().name];
        }
    }
    for (MatrixFile& file : files)
    {
        const std::string name = uses[file.name] > 1 ? file.path : file.name;
        file.name = IsPlainText(name) ? name : Quote(name);
    }
    return files;
}

Instance
ReadMatrices(const std::string& networkPath,
             const std::vector<std::string>& demands,
             const std::optional<std::string>& nodesPath,
             const ReadOptions& options)
{
    std::vector<MatrixFile> files;
    ApplyOption(OptionName("demands"), [&] { files = ListMatrixFiles(demands); });
    if (files.size() <= 1)
    {
        return ReadInstance(networkPath,
                            files.empty() ? std::nullopt : std::optional(files.front().path),
                            nodesPath,
                            options);
    }
    // With the network each time, so that a file means here what it means alone.
    MatrixMerger merger;
    for (const MatrixFile& file : files)
    {
        merger.Add(file, ReadInstance(networkPath, file.path, nodesPath, options));
    }
    Instance instance = std::move(merger).Finish();
    instance.name = fmt::format("{} with {} matrices",
                                std::filesystem::path(networkPath).filename().string(),
                                FormatCount(files.size()));
    return instance;
}

} // namespace ns3::optinet
