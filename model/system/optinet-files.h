// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include <filesystem>
#include <map>
#include <string>

namespace ns3::optinet
{

/// File contents by path.
using FileSet = std::map<std::filesystem::path, std::string>;

/// \throws std::runtime_error naming the file and the cause.
std::string ReadFile(const std::filesystem::path& path);

/// Fails now if `path` could not be written later, so that no long run is wasted. Creates nothing.
void RequireWritable(const std::filesystem::path& path);

/// Writes every file whole, with the folders above it. No file is replaced until all are on disk.
void WriteFiles(const FileSet& files);

/// The same files, with `folder` before each path.
FileSet InFolder(const std::filesystem::path& folder, FileSet files);

/// A new, private folder that is removed with this object.
class TemporaryFolder
{
  public:
    TemporaryFolder();
    ~TemporaryFolder();
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;

    const std::filesystem::path& GetPath() const
    {
        return m_path;
    }

  private:
    std::filesystem::path m_path;
};

} // namespace ns3::optinet
