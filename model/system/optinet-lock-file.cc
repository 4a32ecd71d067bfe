// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-lock-file.h"

#include <cerrno>
#include <fcntl.h>
#include <system_error>
#include <unistd.h>

namespace ns3::optinet
{

namespace
{

/// Of one byte. Returns the error number.
int
SetLock(int descriptor, int command, short type, uint64_t number)
{
    struct flock range = {};
    range.l_type = type;
    range.l_whence = SEEK_SET;
    range.l_start = static_cast<off_t>(number >> 2);
    range.l_len = 1;
    while (fcntl(descriptor, command, &range) != 0)
    {
        if (errno != EINTR)
        {
            return errno;
        }
    }
    return 0;
}

} // namespace

LockFile::LockFile(const std::filesystem::path& path)
    : m_descriptor(open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666))
{
    if (m_descriptor < 0)
    {
        throw std::system_error(errno, std::generic_category(), path.string() + ": cannot write");
    }
}

LockFile::~LockFile()
{
    close(m_descriptor);
}

bool
LockFile::Take(uint64_t number, bool waits) const
{
    const int error = SetLock(m_descriptor, waits ? F_SETLKW : F_SETLK, F_WRLCK, number);
    return error != EAGAIN && error != EACCES;
}

void
LockFile::Release(uint64_t number) const
{
    SetLock(m_descriptor, F_SETLK, F_UNLCK, number);
}

} // namespace ns3::optinet
