// SPDX-License-Identifier: GPL-2.0-only

#include "results-bytes.h"

#include "model/forecast/forecast.h"
#include "model/forecast/replay.h"

#include "ns3/optinet-results-fields.h"

#include <cstring>

namespace ns3::optinet
{

namespace
{

/// `Move` copies so many bytes out of or into a value. Where it reads, it sizes containers first.
template <typename Move>
struct Transfer
{
    Move move;

    template <typename T>
    void Size(T& container)
    {
        size_t size = container.size();
        Value(size);
        if constexpr (!std::is_const_v<T>)
        {
            container.resize(size);
        }
    }

    template <typename T>
    void Value(T& value)
    {
        if constexpr (std::is_trivially_copyable_v<T>)
        {
            move(&value, sizeof(T));
        }
        else if constexpr (std::is_same_v<std::remove_const_t<T>, std::optional<std::string>>)
        {
            bool isSet = value.has_value();
            Value(isSet);
            if constexpr (!std::is_const_v<T>)
            {
                value = isSet ? T("") : T();
            }
            if (isSet)
            {
                Value(*value);
            }
        }
        else
        {
            Size(value);
            for (auto& item : value)
            {
                Value(item);
            }
        }
    }

    template <typename T>
    void operator()(const char* /*key*/, T& value)
    {
        Value(value);
    }

    template <typename T>
    void Defaulted(const char* /*key*/, T& value)
    {
        Value(value);
    }

    template <typename T>
    void Pooled(const char* /*key*/, T& value, Pooling /*pooling*/)
    {
        Value(value);
    }

    template <typename T>
    void Measured(const char* /*key*/,
                  T& value,
                  const Intervals& /*intervals*/,
                  Pooling /*pooling*/,
                  double /*weight*/)
    {
        Value(value);
    }

    template <typename All>
    void Run(All& results)
    {
        const auto table = [this](const char* /*name*/, auto& rows, const auto& forEachField) {
            Size(rows);
            for (auto& row : rows)
            {
                forEachField(row, *this);
            }
        };
        ForEachRunTable(results, table);
        table("", results.isolations, [](auto& row, auto& field) {
            ForEachIsolationField(row, field);
        });
        ForEachTotalsField(results.totals, *this);
        ForEachCountField(results.totals.unplanned, *this);
        ForEachScenarioField(results.scenario, *this);
        ForEachVerdictField(results.verdict, *this);
        ForEachProvenanceField(results.provenance, *this);
        Value(results.assumptions);
        Value(results.warmupNeededSeconds);
        // A map cannot be sized first, so it goes as a list.
        auto& byCause = results.totals.droppedByCause;
        std::vector<std::pair<std::string, uint64_t>> drops(byCause.begin(), byCause.end());
        Size(drops);
        for (auto& [cause, count] : drops)
        {
            Value(cause);
            Value(count);
        }
        if constexpr (!std::is_const_v<All>)
        {
            byCause.insert(drops.begin(), drops.end());
        }
    }
};

template <typename Move>
Transfer(Move) -> Transfer<Move>;

} // namespace

std::string
PackResults(const Results& results)
{
    std::string bytes;
    Transfer{[&bytes](const void* value, size_t size) {
        bytes.append(static_cast<const char*>(value), size);
    }}.Run(results);
    return bytes;
}

Results
UnpackResults(std::string_view bytes, const Plan& plan, const Scenario& scenario)
{
    Results results;
    results.plan = plan;
    if (scenario.capacity)
    {
        ChangeRingRate(results.plan, *scenario.capacity);
    }
    results.scenario = WithOwnMatrices(plan, scenario);
    Transfer{[&bytes](void* value, size_t size) {
        std::memcpy(value, bytes.data(), size);
        bytes.remove_prefix(size);
    }}.Run(results);
    return results;
}

} // namespace ns3::optinet
