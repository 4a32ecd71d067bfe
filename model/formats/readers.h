// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "instance-builder.h"
#include "text-file.h"

namespace ns3::optinet
{

class CsvTable;

// Each throws InputError.

bool HoldsDemands(const CsvTable& table);
void ReadLinksTable(const CsvTable& table, InstanceBuilder& builder);

/// A list, a square matrix or trunks. If there is no network yet, its names become the nodes.
void ReadDemandsTable(const CsvTable& table, InstanceBuilder& builder);

bool HoldsNodes(const CsvTable& table);
void ReadNodesTable(const CsvTable& table, InstanceBuilder& builder);

void ReadSndlibNative(const TextFile& file, InstanceBuilder& builder);

/// Of a file in SNDlib's XML form, whose nodes the builder has.
void ReadSndlibXmlDemands(const TextFile& file, InstanceBuilder& builder);

/// \throws std::invalid_argument for a unit that is none of SNDlib's.
double CountSndlibUnitsPerMbps(std::string_view unit);

/// `unit` is empty if the file names none.
std::string DescribeSndlibUnit(const std::string& unit);

void ReadRepetitaGraph(const TextFile& file, InstanceBuilder& builder);
void ReadRepetitaDemands(const TextFile& file, InstanceBuilder& builder);

void ReadNet(const TextFile& file, InstanceBuilder& builder);
void ReadTrf(const TextFile& file, InstanceBuilder& builder);

} // namespace ns3::optinet
