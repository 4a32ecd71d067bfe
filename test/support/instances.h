// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "scratch.h"

#include "ns3/optinet-read-instance.h"

namespace ns3::optinet
{

/// A test that reads files which it writes itself.
class ReadingTest : public ScratchTest
{
  protected:
    Instance ReadPair(const std::string& name,
                      const std::string& network,
                      const std::string& demandsName = "",
                      const std::string& demands = "") const;

    std::string ErrorIn(const std::string& name, const std::string& network) const
    {
        return ErrorOf([&] { ReadPair(name, network); });
    }

    ReadOptions options;
};

/// The text of a file in test/samples.
inline std::string
Sample(const std::string& name)
{
    return ReadFile(SourcePath("test/samples/" + name));
}

/// Sorted lines such as "A>B 100 Mb/s 2.5 ms weight 3", which leave out what is not set.
std::vector<std::string> ListLinks(const Instance& instance);

/// Lines such as "A>B 5 EF 20 ms", in their order.
std::vector<std::string> ListDemands(const Instance& instance);

/// Sorted lines such as "A 10 50 degrees".
std::vector<std::string> ListNodes(const Instance& instance);

} // namespace ns3::optinet
