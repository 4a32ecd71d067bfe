// SPDX-License-Identifier: GPL-2.0-only

#include "plans.h"

#include "ns3/optinet-check.h"
#include "ns3/optinet-random.h"
#include "ns3/optinet-solve.h"

#include <gmock/gmock.h>

namespace ns3::optinet
{

namespace
{

/// Tries every way to put the sites into rings, with arithmetic of its own. Rates are whole Mb/s.
class Enumeration
{
  public:
    Enumeration(const Instance& instance, const SolveOptions& options)
        : m_demands(instance.demands),
          m_options(options),
          m_ringOf(instance.network.nodes.size())
    {
        Try(0, 0);
    }

    double GetOverload(const std::vector<uint32_t>& ringOf) const
    {
        std::vector<double> loads(ringOf.size() + 1);
        for (const Demand& demand : m_demands)
        {
            const uint32_t first = ringOf[demand.source];
            const uint32_t second = ringOf[demand.target];
            const bool counts = first == second || m_options.ringRule == RingRule::INCIDENT;
            loads[first] += counts ? demand.mbps : 0;
            loads[second] += counts && first != second ? demand.mbps : 0;
            loads.back() += first != second ? demand.mbps : 0;
        }
        double overload = 0;
        for (const double load : loads)
        {
            overload += std::max(0.0, load - *m_options.capacityMbps);
        }
        return overload;
    }

    double GetOverload(const Plan& plan) const
    {
        std::vector<uint32_t> ringOf(m_ringOf.size());
        for (uint32_t ring = 0; ring < plan.rings.size(); ++ring)
        {
            for (const NodeId site : plan.rings[ring].sites)
            {
                ringOf[site] = ring;
            }
        }
        return GetOverload(ringOf);
    }

    /// The least overload, and the fewest rings with it.
    std::pair<double, uint32_t> best{1e9, 0};

  private:
    void Try(NodeId site, uint32_t rings)
    {
        if (site == m_ringOf.size())
        {
            best = std::min(best, {GetOverload(m_ringOf), rings});
            return;
        }
        for (uint32_t ring = 0; ring <= rings; ++ring)
        {
            if (std::count(m_ringOf.begin(), m_ringOf.begin() + site, ring) <
                m_options.maxSites.value_or(99))
            {
                m_ringOf[site] = ring;
                Try(site + 1, std::max(rings, ring + 1));
            }
        }
    }

    const std::vector<Demand>& m_demands;
    const SolveOptions& m_options;
    std::vector<uint32_t> m_ringOf;
};

Instance
EightSites(uint64_t seed)
{
    Random random(seed, 0);
    Instance instance{Chain(8), {}};
    instance.network.links.clear();
    for (NodeId pair = 0; pair < 64; ++pair)
    {
        if (pair / 8 < pair % 8 && random.Below(5) < 2)
        {
            instance.demands.push_back({pair / 8, pair % 8, 1.0 + random.Below(12)});
        }
    }
    return instance;
}

SolveOptions
RulesOf(uint64_t seed)
{
    SolveOptions options;
    options.ringRule = seed % 3 == 0 ? RingRule::INTERNAL : RingRule::INCIDENT;
    options.capacityMbps = (seed % 3 == 0 ? 22 : 36) + 5 * (seed % 5);
    options.maxSites = seed % 4 == 0 ? std::optional(3) : std::nullopt;
    return options;
}

/// Returns whether the plan is optimal, or has the least overload.
bool
ExpectTruthful(const Plan& plan, const Enumeration& enumeration)
{
    const auto [leastOverload, fewestRings] = enumeration.best;
    const Summary& summary = plan.summary;
    const double overload = enumeration.GetOverload(plan);
    EXPECT_EQ(summary.feasible, overload == 0);
    for (const Violation& violation : Check(plan).violations)
    {
        EXPECT_EQ(violation.fault, Fault::OVER_CAPACITY) << violation.message;
    }
    if (leastOverload > 0)
    {
        EXPECT_EQ(summary.provenInfeasible, true);
        return overload == leastOverload;
    }
    EXPECT_NE(summary.provenInfeasible, true);
    EXPECT_EQ(summary.lowerBound, fewestRings);
    return overload == 0 && plan.rings.size() == fewestRings;
}

} // namespace

TEST(RingEnumeration, EveryMethodUnderBothRulesAndALimitOnSites)
{
    constexpr int INSTANCES = 90;
    std::map<std::string, int> optimal;
    int feasible = 0;
    for (uint64_t seed = 1; seed <= INSTANCES; ++seed)
    {
        const Instance instance = EightSites(seed);
        SolveOptions options = RulesOf(seed);
        const Enumeration enumeration(instance, options);
        const bool isFeasible = enumeration.best.first == 0;
        feasible += isFeasible ? 1 : 0;
        options.budget.iterations = 30;
        for (const std::string& method : MethodsOf(Problem::RING))
        {
            SCOPED_TRACE(method + " " + std::to_string(seed));
            options.method = method;
            const bool isOptimal =
                ExpectTruthful(Solve(Problem::RING, instance, options), enumeration);
            EXPECT_TRUE(isOptimal || (method != "best" && method != "exact"));
            optimal[method] += isOptimal && isFeasible ? 1 : 0;
        }
    }
    EXPECT_THAT(feasible, testing::AllOf(testing::Ge(INSTANCES / 3), testing::Le(INSTANCES - 15)));
    for (const auto& [method, count] : optimal)
    {
        EXPECT_GE(count, (method.rfind("grasp", 0) == 0 ? 0.95 : 0.4) * feasible) << method;
    }
}

TEST(RingEnumeration, TheIntegerProgramAloneFindsTheOptimum)
{
    for (uint64_t seed = 1; seed <= 24; ++seed)
    {
        SCOPED_TRACE(seed);
        const Instance instance = EightSites(seed);
        SolveOptions options = RulesOf(seed);
        options.method = "exact";
        options.solver = "cbc";
        const Enumeration enumeration(instance, options);
        const Plan plan = Solve(Problem::RING, instance, options);
        EXPECT_TRUE(ExpectTruthful(plan, enumeration) || enumeration.best.first > 0);
        EXPECT_EQ(plan.assumptions.back(),
                  enumeration.best.first > 0 ? "cbc proved that no plan is feasible"
                                             : "cbc proved this plan optimal");
    }
}

} // namespace ns3::optinet
