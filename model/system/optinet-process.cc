// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-process.h"

#include "optinet-files.h"

#include <cerrno>
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <system_error>
#include <unistd.h>

namespace ns3::optinet
{

ProcessResult
RunProcess(std::vector<std::string> arguments, const std::filesystem::path& folder)
{
    std::vector<char*> argv;
    argv.reserve(arguments.size() + 1);
    for (std::string& argument : arguments)
    {
        argv.push_back(argument.data());
    }
    argv.push_back(nullptr);

    // Files, unlike pipes, cannot fill up and stall the child.
    const TemporaryFolder captured;
    const std::filesystem::path output = captured.GetPath() / "output";
    const std::filesystem::path errors = captured.GetPath() / "errors";
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions,
                                     STDOUT_FILENO,
                                     output.c_str(),
                                     O_WRONLY | O_CREAT,
                                     0600);
    posix_spawn_file_actions_addopen(&actions,
                                     STDERR_FILENO,
                                     errors.c_str(),
                                     O_WRONLY | O_CREAT,
                                     0600);
    posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
    pid_t child = 0;
    const int error = posix_spawnp(&child, argv[0], &actions, nullptr, argv.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0)
    {
        throw std::system_error(error, std::generic_category(), "cannot run " + arguments[0]);
    }

    int status = 0;
    while (waitpid(child, &status, 0) < 0)
    {
        if (errno != EINTR)
        {
            throw std::system_error(errno, std::generic_category(), "lost " + arguments[0]);
        }
    }
    return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
            ReadFile(output),
            ReadFile(errors)};
}

} // namespace ns3::optinet
