// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include <cstdint>
#include <filesystem>

namespace ns3::optinet
{

/// Numbered locks that processes share through a file, on any machine that sees it. A lock ends
/// with its process. Where the file system has no locks, each is granted.
class LockFile
{
  public:
    /// \throws std::system_error
    explicit LockFile(const std::filesystem::path& path);
    ~LockFile();
    LockFile(const LockFile&) = delete;
    LockFile& operator=(const LockFile&) = delete;

    /// Unless it `waits`, false if another process has it.
    bool Take(uint64_t number, bool waits) const;

    void Release(uint64_t number) const;

  private:
    int m_descriptor;
};

} // namespace ns3::optinet
