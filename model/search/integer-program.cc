// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-integer-program.h"

#include <fmt/core.h>

#include <cmath>

namespace ns3::optinet
{

namespace
{

std::string
FormatSum(const IntegerProgram::Sum& sum)
{
    // The format has no empty sum, and readers limit the length of a line.
    std::string text = sum.empty() ? " 0 x0" : "";
    for (size_t index = 0; index < sum.size(); ++index)
    {
        text += fmt::format("{} {} {} x{}",
                            index % 5 == 4 ? "\n" : "",
                            sum[index].factor < 0 ? '-' : '+',
                            std::abs(sum[index].factor),
                            sum[index].variable);
    }
    return text;
}

} // namespace

IntegerProgram::Variable
IntegerProgram::AddReal(double most)
{
    m_variables.push_back({most, false});
    return static_cast<Variable>(m_variables.size() - 1);
}

IntegerProgram::Variable
IntegerProgram::AddInteger(double most)
{
    m_variables.push_back({most, true});
    return static_cast<Variable>(m_variables.size() - 1);
}

void
IntegerProgram::RequireAtMost(const Sum& sum, double value)
{
    Require(sum, "<=", value);
}

void
IntegerProgram::RequireAtLeast(const Sum& sum, double value)
{
    Require(sum, ">=", value);
}

void
IntegerProgram::RequireEqual(const Sum& sum, double value)
{
    Require(sum, "=", value);
}

void
IntegerProgram::Require(const Sum& sum, const char* relation, double value)
{
    m_constraints +=
        fmt::format(" c{}:{} {} {}\n", m_constraintCount++, FormatSum(sum), relation, value);
}

void
IntegerProgram::SetObjective(Sum sum)
{
    m_objective = std::move(sum);
}

std::string
IntegerProgram::Format() const
{
    std::string bounds;
    std::string integers;
    for (size_t index = 0; index < m_variables.size(); ++index)
    {
        const Range& range = m_variables[index];
        bounds += std::isinf(range.most) ? "" : fmt::format(" 0 <= x{} <= {}\n", index, range.most);
        integers += range.isInteger ? fmt::format(" x{}\n", index) : "";
    }
    return fmt::format("Minimize\n obj:{}\nSubject To\n{}Bounds\n{}Generals\n{}End\n",
                       FormatSum(m_objective),
                       m_constraints,
                       bounds,
                       integers);
}

} // namespace ns3::optinet
