// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-sample.h"

#include <boost/math/distributions/students_t.hpp>

#include <algorithm>
#include <map>

namespace ns3::optinet
{

namespace
{

double
GetStudentFactor(uint64_t count)
{
    thread_local std::map<uint64_t, double> factors;
    double& factor = factors[count];
    if (factor == 0)
    {
        factor = quantile(boost::math::students_t(static_cast<double>(count - 1)), 0.975);
    }
    return factor;
}

} // namespace

void
Sample95::Add(double value, double weight)
{
    if (m_count++ == 0)
    {
        m_first = least = most = value;
    }
    total += value;
    least = std::min(least, value);
    most = std::max(most, value);
    weight = std::max(weight, 1e-100);
    const double part = weight * (value - m_first);
    m_weight += weight;
    m_sum += part;
    m_squaredWeight += weight * weight;
    m_squaredWeightSum += weight * part;
    m_squares += part * part;
}

std::optional<double>
Sample95::GetHalfWidth() const
{
    if (m_count < 2)
    {
        return std::nullopt;
    }
    const double mean = m_sum / m_weight;
    const double squares =
        m_squares - 2 * mean * m_squaredWeightSum + mean * mean * m_squaredWeight;
    const auto count = static_cast<double>(m_count);
    return GetStudentFactor(m_count) * std::sqrt(std::max(0.0, squares) * count / (count - 1)) /
           m_weight;
}

} // namespace ns3::optinet
