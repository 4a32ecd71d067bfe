// SPDX-License-Identifier: GPL-2.0-only

#include "scratch.h"

#include <sys/stat.h>
#include <thread>

namespace ns3::optinet
{

using testing::ElementsAre;
using testing::HasSubstr;
using Files = ScratchTest;

TEST_F(Files, AreWrittenWithTheirFolders)
{
    WriteFiles({{PathOf("a/b/one"), "1"}, {PathOf("two"), ""}});
    EXPECT_THAT(List(), ElementsAre("a/b/one", "two"));
    EXPECT_EQ(Read("a/b/one"), "1");
}

TEST_F(Files, NoneIsReplacedWhenOneCannotBeWritten)
{
    Write("first", "old");
    Write("second", "a file, not a folder");
    EXPECT_THAT(ErrorOf([&] {
                    WriteFiles({{PathOf("first"), "new"}, {PathOf("second/file"), "new"}});
                }),
                HasSubstr("second/file: cannot write"));
    EXPECT_EQ(Read("first"), "old");
    EXPECT_THAT(List(), ElementsAre("first", "second"));
}

TEST_F(Files, ALinkIsFollowedAndAPipeIsKept)
{
    std::filesystem::create_symlink(Write("real", "old"), PathOf("link"));
    ASSERT_EQ(mkfifo(PathOf("pipe").c_str(), 0600), 0);
    std::string piped;
    std::thread reader([&] { piped = Read("pipe"); });
    WriteFiles({{PathOf("link"), "new"}, {PathOf("pipe"), "through"}});
    reader.join();
    EXPECT_EQ(Read("real"), "new");
    EXPECT_EQ(piped, "through");
    EXPECT_TRUE(std::filesystem::is_fifo(PathOf("pipe")));
}

TEST_F(Files, AProcessGetsItsArgumentsAsTheyAre)
{
    const ProcessResult run =
        Run({"sh", "-c", "printf %s \"$0\"; echo trouble >&2; exit 3", "$(touch x) `y` *"});
    EXPECT_EQ(run.output, "$(touch x) `y` *");
    EXPECT_EQ(run.errors, "trouble\n");
    EXPECT_EQ(run.status, 3);
    EXPECT_THAT(ErrorOf([&] { Run({"no-such-program"}); }),
                HasSubstr("cannot run no-such-program"));
}

} // namespace ns3::optinet
