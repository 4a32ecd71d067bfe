// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-availability.h"

#include "failure-states.h"
#include "outage-forecast.h"
#include "ring-failures.h"

#include "ns3/optinet-interrupt.h"
#include "ns3/optinet-problem.h"
#include "ns3/optinet-protection.h"
#include "ns3/optinet-ranges.h"

namespace ns3::optinet
{

namespace
{

constexpr double PAIRS_WORK = 1e8; ///< Until all single and double failures are done.
constexpr double ENUMERATION_WORK = 1.5e7;
constexpr double SAMPLING_WORK = 8e6;
constexpr uint64_t MOST_DEFAULT_STATES = 200'000;
constexpr size_t MOST_SAMPLES = 20'000;
constexpr size_t LEAST_SAMPLES = 100;
/// Shared backups go to the earlier failure, so every order of a state's failures is tried.
constexpr size_t MOST_ORDERED_FAILURES = 5;

/// Adds up what each state takes, by its probability.
class AvailabilitySum
{
  public:
    AvailabilitySum(const Plan& plan,
                    const Provisioning& net,
                    const std::vector<FailureUnit>& units)
        : m_plan(plan),
          m_units(units),
          m_forecast(plan, net, units),
          m_sums(plan.demands.size()),
          m_savedMbps(units.size())
    {
    }

    double GetWork() const
    {
        return m_forecast.GetWork();
    }

    void AddState(const FailureState& state, double probability)
    {
        const double mbps = ForEachOutage(state, [&](const DemandOutage& outage, double share) {
            Sum& sum = m_sums[outage.demand];
            sum.Add(outage, probability * share);
            sum.row.lowerBound += probability * share * outage.downShare;
            sum.likeliest.Nominate(state, probability * share * outage.downShare);
            sum.likeliestDisconnection.Nominate(state,
                                                outage.isDisconnected ? probability * share : 0);
        });
        m_lostMbps[state] = mbps;
        for (size_t index = 0; index < state.size(); ++index)
        {
            FailureState others = state;
            others.erase(others.begin() + static_cast<ptrdiff_t>(index));
            const auto known = m_lostMbps.find(others);
            m_savedMbps[state[index]] +=
                probability *
                (mbps - (known != m_lostMbps.end() ? known->second
                                                   : ForEachOutage(others, [](const auto&...) {})));
        }
    }

    /// Returns how many of the states it had the time for. They stand for all of `remainder`.
    size_t AddSamples(std::vector<FailureState> states, double remainder, Random& random)
    {
        std::vector<Sum> sampled(m_sums.size());
        const double mostWork = GetWork() + SAMPLING_WORK;
        size_t count = 0;
        for (; count < states.size() && (count < LEAST_SAMPLES || GetWork() < mostWork); ++count)
        {
            for (const DemandOutage& outage : m_forecast.Find(DrawOrder(states[count], random)))
            {
                sampled[outage.demand].Add(outage, 1);
            }
        }
        const double samples = std::max(1.0, static_cast<double>(count));
        for (DemandId id = 0; id < m_sums.size(); ++id)
        {
            DemandAvailability& row = m_sums[id].row;
            for (const auto figure : {&DemandAvailability::unavailability,
                                      &DemandAvailability::disconnected,
                                      &DemandAvailability::lostMbps,
                                      &DemandAvailability::overloadedMbps})
            {
                row.*figure += remainder * sampled[id].row.*figure / samples;
            }
            // The rule of three keeps the interval true where few samples hit.
            const double share = std::min(1.0, sampled[id].row.unavailability / samples);
            row.ci95 = remainder *
                       std::min(1.0, 1.96 * std::sqrt(share * (1 - share) / samples) + 3 / samples);
            row.upperBound = std::min(1.0, row.lowerBound + remainder);
            row.lowerBound = std::min(row.lowerBound, row.upperBound);
            row.unavailability = std::clamp(row.unavailability, row.lowerBound, row.upperBound);
            row.disconnected = std::min(row.disconnected, row.unavailability);
        }
        return count;
    }

    void Write(Availability& availability) const
    {
        const auto name = [this](uint32_t unit) { return m_units[unit].name; };
        const std::vector<double> bounds = BoundUnavailabilities(m_plan);
        for (DemandId id = 0; id < m_sums.size(); ++id)
        {
            if (m_plan.demands[id].mbps > 0)
            {
                DemandAvailability& row = availability.demands.emplace_back(m_sums[id].row);
                row.demand = id;
                row.target = GetAvailabilityTarget(m_plan, id);
                row.likeliestFailure = Transform(m_sums[id].likeliest.state, name);
                row.likeliestDisconnection =
                    Transform(m_sums[id].likeliestDisconnection.state, name);
                // An estimate from samples may lie below what is known in closed form.
                const double bound = std::min(bounds[id], row.upperBound);
                row.unavailability = std::max(row.unavailability, bound);
                row.disconnected = std::max(row.disconnected, bound);
            }
        }
        for (const uint32_t unit :
             OrderBy(m_units.size(), [this](uint32_t each) { return -m_savedMbps[each]; }))
        {
            availability.causes.push_back({m_units[unit].name,
                                           m_units[unit].links,
                                           m_units[unit].unavailability,
                                           m_savedMbps[unit]});
        }
    }

  private:
    struct LikeliestState
    {
        void Nominate(const FailureState& other, double otherWeight)
        {
            if (otherWeight > weight)
            {
                weight = otherWeight;
                state = other;
            }
        }

        FailureState state;
        double weight = 0;
    };

    struct Sum
    {
        void Add(const DemandOutage& outage, double weight)
        {
            row.unavailability += weight * outage.downShare;
            row.disconnected += outage.isDisconnected ? weight : 0;
            row.lostMbps += weight * outage.lostMbps;
            row.overloadedMbps += weight * outage.overloadedMbps;
        }

        DemandAvailability row;
        LikeliestState likeliest;
        LikeliestState likeliestDisconnection;
    };

    /// Calls `visit(outage, share)` for each order in which the units may have failed, with its
    /// share of the state's time. Returns the traffic that is lost in the mean.
    template <typename Visit>
    double ForEachOutage(FailureState order, const Visit& visit)
    {
        double mbps = 0;
        std::vector<DemandOutage> outages = m_forecast.Find(order);
        const bool dependsOnOrder = m_forecast.HasSeenContention();
        while (true)
        {
            const double share = dependsOnOrder ? GetShareOfOrder(order) : 1;
            for (const DemandOutage& outage : outages)
            {
                visit(outage, share);
                mbps += share * (outage.lostMbps + outage.overloadedMbps);
            }
            if (!dependsOnOrder || !std::next_permutation(order.begin(), order.end()))
            {
                return mbps;
            }
            outages = m_forecast.Find(order);
        }
    }

    /// With exponential repair times, each unit is the latest to have failed by its rate of repair.
    double GetShareOfOrder(const std::vector<uint32_t>& order) const
    {
        double share = 1;
        double rates = 0;
        for (const uint32_t unit : order)
        {
            rates += 1 / m_units[unit].repairHours;
            share /= m_units[unit].repairHours * rates;
        }
        return share;
    }

    std::vector<uint32_t> DrawOrder(const FailureState& state, Random& random) const
    {
        const std::vector<double> ages = Transform(state, [&](uint32_t unit) {
            return -m_units[unit].repairHours * std::log1p(-random.Uniform());
        });
        return Transform(OrderBy(state.size(), [&](uint32_t index) { return -ages[index]; }),
                         [&](uint32_t index) { return state[index]; });
    }

    const Plan& m_plan;
    const std::vector<FailureUnit>& m_units;
    OutageForecast m_forecast;
    std::vector<Sum> m_sums;         ///< By demand.
    std::vector<double> m_savedMbps; ///< By unit.
    std::map<FailureState, double> m_lostMbps;
};

} // namespace

Availability
ComputeAvailability(const Plan& plan, const AvailabilityOptions& options)
{
    RequireWellFormed(plan);
    Scenario scenario;
    scenario.framing = Framing::PPP;
    const Provisioning net = Provision(plan, scenario, {});
    Availability availability;
    std::vector<FailureUnit> units;
    if (net.rings)
    {
        units = ListRingFailures(plan, net, availability.assumptions);
    }
    else
    {
        const FailureModel model(plan.network, plan.failureRates);
        units = model.GetUnits();
        availability.assumptions = model.GetAssumptions();
    }
    FailureStates states(units,
                         plan.protection == Protection::SHARED ? MOST_ORDERED_FAILURES : SIZE_MAX);
    AvailabilitySum sum(plan, net, units);

    sum.AddState({}, states.GetProbabilityOfNone());
    for (availability.states = 1;
         states.HasNext() && availability.states < options.states.value_or(MOST_DEFAULT_STATES) &&
         (options.states
              ? !IsInterrupted()
              : sum.GetWork() < (states.CountNextFailures() <= 2 ? PAIRS_WORK : ENUMERATION_WORK));
         ++availability.states)
    {
        const auto [state, probability] = states.TakeNext();
        sum.AddState(state, probability);
    }
    availability.completeOrder = states.GetCompleteOrder();
    availability.remainder = states.SumRemainder();
    Random random(options.seed, 0);
    availability.samples =
        sum.AddSamples(states.Sample(MOST_SAMPLES, random), availability.remainder, random);
    sum.Write(availability);

    if (HasLsps(plan.problem))
    {
        availability.assumptions.push_back(
            std::string("a demand is also down while a link drops some of it, at its planned rate "
                        "without framing") +
            (plan.matrices.empty() ? "" : "; each matrix lasts equally long") +
            (plan.trunks.empty() ? ""
                                 : "; the egresses of a hose share its ingress in proportion"));
    }
    return availability;
}

} // namespace ns3::optinet
