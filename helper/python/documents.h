// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model/formats/documents/plan-json.h"

namespace ns3::optinet
{

/// `name` stands for the file in messages.
inline Plan
ParsePlan(const std::string& name, const std::string& text)
{
    const TextFile file(name, text);
    return PlanFromJson(JsonDocument(file).GetRoot());
}

} // namespace ns3::optinet
