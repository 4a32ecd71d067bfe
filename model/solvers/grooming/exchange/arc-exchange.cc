// SPDX-License-Identifier: GPL-2.0-only

#include "arc-exchange.h"

#include "ns3/optinet-ranges.h"

#include <cmath>

namespace ns3::optinet::grooming
{

namespace
{

// In lightpaths, as prices are. They were tuned on SNDlib, and none is critical.
constexpr double BASE_MARGIN = 0.1;
constexpr double LEAST_TOLL = 0.005;
constexpr double HIGHEST_TOLL = 0.3;

constexpr double TOLL_PER_HOP = 0.2;   ///< The share of a mean toll that is not for length.
constexpr double EXCHANGE_HEAT = 0.06; ///< The temperature, in mean prices.
constexpr double MARGIN_MEMORY = 0.9;  ///< What stays of a margin's growth when it is renewed.
constexpr uint64_t STEPS_PER_PRICING = 20;
constexpr int PRICING_SWEEPS = 3;
constexpr int FRESH_SWEEPS = 6;     ///< After a change to many lightpaths or prices.
constexpr uint32_t MAX_RIVALS = 16; ///< Moves of which one is picked by its direct traffic.
constexpr double ANY_COST = 1e9; ///< More than a layout has, and less than a demand with no path.

} // namespace

ArcExchange::ArcExchange(const LayoutProblem& problem, Random random, double goal)
    : m_problem(&problem),
      m_balancer(problem),
      m_moves(problem),
      m_random(random),
      m_goal(goal),
      m_toll(LEAST_TOLL),
      m_best(problem.start),
      m_count(m_best.CountLightpaths()),
      m_length(problem.MeasureLength(m_best)),
      m_layout(m_best),
      m_batch(static_cast<uint32_t>(std::max(0.0, m_count - goal) / 8))
{
    Reprice(0, FRESH_SWEEPS);
}

double
ArcExchange::GetToll(SitePair ends) const
{
    const double length = m_problem->arcs[m_problem->IndexOf(ends)].length;
    return m_toll * (TOLL_PER_HOP + (1 - TOLL_PER_HOP) * length);
}

double
ArcExchange::GetWork() const
{
    return m_balancer.work + m_moves.work;
}

/// To be called when the present layout has changed.
void
ArcExchange::Adopt()
{
    m_moves.Index(m_layout);
    m_meanPrice =
        SumBy(m_layout.bundles,
              [](const Layout::Bundle& bundle) { return bundle.lightpaths * bundle.GetPrice(); }) /
        m_layout.CountLightpaths();
    m_cost = m_layout.GetCost();
    m_dual = EvaluateDual(m_layout.bundles);
}

/// Renews the tolls, and raises the margins of the bundles that stay overloaded, so that a small
/// overload which no routing can avoid gets its turn.
void
ArcExchange::Reprice(double memory, int sweeps)
{
    constexpr double GROWTH = 0.3;
    for (Layout::Bundle& bundle : m_layout.bundles)
    {
        const double growth =
            memory * (bundle.margin - BASE_MARGIN) + GROWTH * (bundle.load - bundle.lightpaths);
        bundle.margin = BASE_MARGIN + std::max(0.0, growth);
        bundle.toll = GetToll(bundle.ends);
    }
    for (int sweep = 0; sweep < sweeps; ++sweep)
    {
        m_balancer.Sweep(m_layout);
    }
    Adopt();
}

BundleId
ArcExchange::Apply(const ArcChange& change, std::vector<Layout::Bundle>& bundles) const
{
    if (const std::optional<BundleId> id = m_moves.FindBundle(change.ends))
    {
        bundles[*id].lightpaths += change.lightpaths;
        return *id;
    }
    const auto isFree = [](const Layout::Bundle& bundle) {
        return bundle.ends.from == bundle.ends.to;
    };
    const size_t id = std::find_if(bundles.begin(), bundles.end(), isFree) - bundles.begin();
    bundles.resize(std::max(bundles.size(), id + 1));
    bundles[id] = {change.ends, change.lightpaths, GetToll(change.ends), BASE_MARGIN};
    return static_cast<BundleId>(id);
}

/// A lower bound on the cost of any routing over the bundles, from their prices.
double
ArcExchange::EvaluateDual(const std::vector<Layout::Bundle>& bundles)
{
    return m_balancer.SumDistances(bundles, true) -
           SumBy(bundles, [](const Layout::Bundle& bundle) {
               const double excess = bundle.lightpaths > 0 ? bundle.GetExcess() : 0;
               return excess * (bundle.lightpaths - bundle.margin + excess / 2);
           });
}

/// For a new bundle: between the mean price, and those of the bundles that it replaces at its ends.
double
ArcExchange::GuessPrice(const ArcMove& move, SitePair ends) const
{
    double weight = 3;
    double sum = weight * m_meanPrice;
    for (const ArcChange& other : move)
    {
        if (other.lightpaths < 0 && (other.ends.from == ends.from || other.ends.to == ends.to))
        {
            sum += m_layout.bundles[*m_moves.FindBundle(other.ends)].GetPrice();
            ++weight;
        }
    }
    return sum / weight - m_toll;
}

/// The cost after the move, if the prices stayed as they are.
double
ArcExchange::Estimate(const ArcMove& move)
{
    m_bundles = m_layout.bundles;
    double correction = 0;
    for (const ArcChange& change : move)
    {
        const bool isNew = !m_moves.FindBundle(change.ends);
        const BundleId id = Apply(change, m_bundles);
        Layout::Bundle& bundle = m_bundles[id];
        bundle.load += change.lightpaths;
        if (isNew)
        {
            bundle.load += GuessPrice(move, change.ends) - bundle.margin;
        }
        else if (bundle.lightpaths > 0)
        {
            // One of several parallel lightpaths changes no distance, but is worth the mean price,
            // and that again for what it carries directly.
            const double worth = m_meanPrice * (change.lightpaths + m_moves.GetDirectGain(change));
            correction += std::max(0.0, bundle.GetPrice() * change.lightpaths - worth);
        }
    }
    return m_cost + EvaluateDual(m_bundles) - m_dual + correction;
}

/// Of a few moves, the one with the least estimate, if that is below `most`.
std::optional<ArcMove>
ArcExchange::Choose(ArcMoves::Kind kind, double most)
{
    constexpr int CANDIDATES = 10;
    std::optional<ArcMove> best;
    for (int candidate = 0; candidate < CANDIDATES; ++candidate)
    {
        const std::optional<ArcMove> move =
            m_moves.Pick(kind, 1 + m_random.Below(MAX_RIVALS), m_random);
        if (const double estimate = move ? Estimate(*move) : most; estimate < most)
        {
            most = estimate;
            best = move;
        }
    }
    return best;
}

/// Makes the move in `m_trial`. Returns whether its cost falls to `most`.
bool
ArcExchange::Try(const ArcMove& move, double most)
{
    constexpr int MAX_SWEEPS = 20;
    constexpr double CONVERGED = 0.003; // A sweep's gain, as a share of the cost.
    constexpr double HOPE = 2;          // All further sweeps gain about this many times the last.
    m_trial = m_layout;
    for (const ArcChange& change : move)
    {
        Apply(change, m_trial.bundles);
    }
    double cost = UNUSABLE;
    for (int sweep = 0; sweep < MAX_SWEEPS; ++sweep)
    {
        if (!m_balancer.Sweep(m_trial))
        {
            return false;
        }
        const double gain = cost - m_trial.GetCost();
        cost = m_trial.GetCost();
        if (cost <= most ? gain < CONVERGED * cost : cost - most > HOPE * gain)
        {
            break;
        }
    }
    return cost <= most;
}

/// Looks for a routing that fits the present lightpaths, and keeps it if it is the best.
void
ArcExchange::Settle()
{
    constexpr double PAUSE = 3; // In the work that this took.
    const double before = GetWork();
    m_trial = m_layout;
    std::optional<Routing> routing = m_balancer.Fit(m_trial, m_random);
    m_nextSettling = GetWork() + PAUSE * (GetWork() - before);
    m_fits = routing.has_value();
    const std::pair rank(m_trial.CountLightpaths(), m_problem->MeasureLength(m_trial));
    if (m_fits && rank < std::pair(m_count, m_length))
    {
        std::tie(m_count, m_length) = rank;
        m_routing = std::move(routing);
        m_best = m_trial;
    }
}

/// Far from the goal, one at a time would take too long. If the traffic does not fit, the
/// lightpaths come back, and the next batch is half as large.
void
ArcExchange::DropMany()
{
    constexpr uint32_t RIVALS = 60;
    Layout before = m_layout;
    for (uint32_t drop = 0; drop < m_batch; ++drop)
    {
        for (const ArcChange& change :
             m_moves.Pick(ArcMoves::Kind::DROP, RIVALS, m_random).value_or(ArcMove()))
        {
            Apply(change, m_layout.bundles);
        }
        m_moves.Index(m_layout);
    }
    m_fits = m_layout.CountLightpaths() < m_count && m_balancer.Sweep(m_layout);
    if (m_fits)
    {
        Reprice(0, FRESH_SWEEPS);
        Settle();
    }
    if (!m_fits)
    {
        m_layout = std::move(before);
        m_fits = true;
        m_batch /= 2;
        Adopt();
    }
}

void
ArcExchange::DropOne()
{
    constexpr int ATTEMPTS = 3;
    std::optional<Layout> best;
    for (int attempt = 0; attempt < ATTEMPTS; ++attempt)
    {
        const std::optional<ArcMove> move = Choose(ArcMoves::Kind::DROP, ANY_COST);
        if (move && Try(*move, best ? best->GetCost() : ANY_COST))
        {
            best = std::move(m_trial);
        }
    }
    if (!best)
    {
        Exchange();
        return;
    }
    m_layout = std::move(*best);
    Adopt();
    Settle();
}

void
ArcExchange::Exchange()
{
    if (++m_steps % STEPS_PER_PRICING == 0)
    {
        // While it shortens, the tolls are kept as high as leaves the traffic just fitting.
        constexpr double RISE = 1.3;
        constexpr double FALL = 0.7;
        if (m_isShortening && !m_fits && m_toll == LEAST_TOLL)
        {
            m_layout = m_best;
            m_fits = true;
        }
        const double toll = std::clamp(m_toll * (m_fits ? RISE : FALL), LEAST_TOLL, HIGHEST_TOLL);
        m_toll = m_isShortening ? toll : m_toll;
        Reprice(MARGIN_MEMORY, PRICING_SWEEPS);
    }
    const double most = m_cost - EXCHANGE_HEAT * m_meanPrice * std::log(1 - m_random.Uniform());
    if (const std::optional<ArcMove> move = Choose(ArcMoves::Kind::EXCHANGE, most);
        move && Try(*move, most))
    {
        std::swap(m_layout, m_trial);
        Adopt();
        if (GetWork() >= m_nextSettling)
        {
            Settle();
        }
    }
}

uint64_t
ArcExchange::Advance(double work, uint64_t maxMoves)
{
    // A step can take more than a whole stint, which later ones then make up for.
    m_allowedWork += work;
    uint64_t moves = 0;
    for (; GetWork() < m_allowedWork && moves < maxMoves && !IsDone(); ++moves)
    {
        if (m_isShortening || m_layout.CountLightpaths() < m_count)
        {
            Exchange();
        }
        else
        {
            m_batch > 1 ? DropMany() : DropOne();
        }
    }
    return moves;
}

void
ArcExchange::TurnToLength()
{
    constexpr double FIRST_TOLL = 0.03;
    m_isShortening = true;
    m_toll = FIRST_TOLL;
    m_layout = m_best;
    Reprice(0, FRESH_SWEEPS);
    Settle();
}

void
ArcExchange::Follow(const ArcExchange& leader)
{
    const Random own = m_random;
    *this = leader;
    m_random = own;
}

} // namespace ns3::optinet::grooming
