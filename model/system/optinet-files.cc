// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-files.h"

#include "optinet-interrupt.h"

#include <fmt/core.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <optional>
#include <random>
#include <system_error>
#include <unistd.h>
#include <vector>

namespace ns3::optinet
{

namespace
{

namespace fs = std::filesystem;
using OpenFile = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

[[noreturn]] void
Fail(const fs::path& path, std::string_view action, int error)
{
    throw std::system_error(error,
                            std::generic_category(),
                            fmt::format("{}: cannot {}", path.string(), action));
}

/// A pipe or a device has to be written in place: a rename would replace it.
bool
IsSpecial(const fs::path& path)
{
    std::error_code ignored;
    return fs::is_other(path, ignored);
}

void
WriteTo(const fs::path& destination, const std::string& text, const fs::path& shownAs)
{
    const OpenFile file(std::fopen(destination.c_str(), "wbe"), &std::fclose);
    if (!file || std::fwrite(text.data(), 1, text.size(), file.get()) != text.size() ||
        std::fflush(file.get()) != 0 || (!IsSpecial(destination) && fsync(fileno(file.get())) != 0))
    {
        Fail(shownAs, "write", errno);
    }
}

void
CreateFolders(const fs::path& folder, std::vector<fs::path>& created)
{
    if (fs::exists(folder))
    {
        return;
    }
    CreateFolders(folder.parent_path(), created);
    std::error_code error;
    if (fs::create_directory(folder, error))
    {
        created.push_back(folder);
    }
    if (error)
    {
        Fail(folder, "create", error.value());
    }
}

} // namespace

std::string
ReadFile(const fs::path& path)
{
    const OpenFile file(std::fopen(path.c_str(), "rbe"), &std::fclose);
    if (!file)
    {
        Fail(path, "read", errno);
    }
    constexpr size_t MAX_BYTES = size_t{1} << 30;
    std::error_code unknown;
    const uintmax_t size = fs::file_size(path, unknown);
    if (!unknown && size > MAX_BYTES)
    {
        Fail(path, "read more than the limit of 1 GiB", EFBIG);
    }
    std::string text;
    text.reserve(unknown ? 0 : size);
    std::array<char, 1 << 16> block{};
    while (const size_t count = std::fread(block.data(), 1, block.size(), file.get()))
    {
        if (text.size() + count > MAX_BYTES)
        {
            Fail(path, "read more than the limit of 1 GiB", EFBIG);
        }
        text.append(block.data(), count);
    }
    if (std::ferror(file.get()) != 0)
    {
        Fail(path, "read", errno);
    }
    return text;
}

void
RequireWritable(const fs::path& path)
{
    std::error_code ignored;
    if (!path.has_filename() || fs::is_directory(path, ignored))
    {
        Fail(path, "write", EISDIR);
    }
    if (IsSpecial(path))
    {
        return;
    }
    fs::path folder = fs::absolute(path).parent_path();
    while (!fs::exists(folder, ignored))
    {
        folder = folder.parent_path();
    }
    if (!fs::is_directory(folder, ignored))
    {
        Fail(path, "write", ENOTDIR);
    }
    if (access(folder.c_str(), W_OK | X_OK) != 0)
    {
        Fail(path, "write", errno);
    }
}

void
WriteFiles(const FileSet& files)
{
    struct Draft
    {
        fs::path temporary;
        fs::path target;
    };

    std::vector<Draft> drafts;
    std::vector<fs::path> newFolders;
    std::optional<SignalHold> hold;
    std::random_device random;
    try
    {
        for (const auto& [path, text] : files)
        {
            RequireWritable(path);
            if (IsSpecial(path))
            {
                WriteTo(path, text, path);
                continue;
            }
            const fs::path target = fs::weakly_canonical(fs::absolute(path));
            if (!hold)
            {
                hold.emplace();
            }
            CreateFolders(target.parent_path(), newFolders);
            // Processes on other machines may share the folder, and the process number.
            const std::string hidden = fmt::format(".optinet-{:x}{:x}.part", random(), random());
            drafts.push_back({target.parent_path() / hidden, target});
            WriteTo(drafts.back().temporary, text, path);
        }
        for (const Draft& draft : drafts)
        {
            fs::rename(draft.temporary, draft.target);
        }
    }
    catch (...)
    {
        std::error_code ignored;
        for (const Draft& draft : drafts)
        {
            fs::remove(draft.temporary, ignored);
        }
        for (; !newFolders.empty(); newFolders.pop_back())
        {
            fs::remove(newFolders.back(), ignored);
        }
        throw;
    }
}

FileSet
InFolder(const fs::path& folder, FileSet files)
{
    FileSet moved;
    for (auto& file : files)
    {
        moved[folder / file.first] = std::move(file.second);
    }
    return moved;
}

TemporaryFolder::TemporaryFolder()
{
    std::string pattern = fs::temp_directory_path() / "optinet-XXXXXX";
    if (mkdtemp(pattern.data()) == nullptr)
    {
        Fail(pattern, "create", errno);
    }
    m_path = pattern;
}

TemporaryFolder::~TemporaryFolder()
{
    std::error_code ignored;
    fs::remove_all(m_path, ignored);
}

} // namespace ns3::optinet
