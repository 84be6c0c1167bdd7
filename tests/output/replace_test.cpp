#include "output/replace.h"

#include "base/system/files.h"
#include "base/system/lifetime.h"
#include "support/scratch.h"

namespace cobfree::test {
namespace {

TEST(Replace, LeavesTheOldFileAndNothingElseAfterAFailure) {
  const Scratch scratch;
  Disk disk;
  scratch.put("out", {{"A", "old"}});
  const auto fail = [] { throw std::system_error(std::make_error_code(std::errc::no_space_on_device)); };
  EXPECT_THROW(replace(disk, scratch / "out/A", {.bytes = "half", .whenWritten = fail}), std::system_error);
  EXPECT_EQ(scratch.get("out"), (Tree{{"A", "old"}}));
  replace(disk, scratch / "out/A", {.bytes = "new", .replaces = digestOf("old")});
  EXPECT_EQ(scratch.get("out"), (Tree{{"A", "new"}}));
}

TEST(Replace, SparesAFileThatChangesMeanwhile) {
  const Scratch scratch;
  Disk disk;
  scratch.put("out", {{"A", "old"}});
  const NewFile file{.bytes = "new", .replaces = digestOf("old"), .whenWritten = [&] {
                       scratch.put("out", {{"A", "fix"}});
                     }};
  EXPECT_THROW(replace(disk, scratch / "out/A", file), std::system_error);
  EXPECT_EQ(scratch.get("out"), (Tree{{"A", "fix"}}));
}

TEST(Lock, IsHeldUntilItsFileIsClosed) {
  const Scratch scratch;
  Disk disk;
  File first = disk.openLog(scratch / "lock");
  EXPECT_TRUE(disk.lock(first, Sharing::Shared));
  EXPECT_TRUE(disk.lock(disk.openLog(scratch / "lock"), Sharing::Shared));
  EXPECT_FALSE(disk.lock(disk.openLog(scratch / "lock"), Sharing::Alone));
  disk.close(std::move(first));
  EXPECT_TRUE(disk.lock(disk.openLog(scratch / "lock"), Sharing::Alone));
}

TEST(SmallFile, IsNeverCutShort) {
  const Scratch scratch;
  scratch.put("in", {{"A", "12345"}});
  EXPECT_EQ(readSmallFile(scratch / "in/A", 5), "12345");
  EXPECT_EQ(readSmallFile(scratch / "in/A", 4), std::nullopt);
}

TEST(ScratchFolder, IsPrivateAndGoesWithItsObject) {
  std::string path;
  {
    const ScratchFolder folder;
    path = folder.path();
    EXPECT_EQ(statusOf(path).value().mode & 0777, 0700U);
  }
  EXPECT_FALSE(statusOf(path).has_value());
}

TEST(Sha256, GivesTheExampleOfTheStandard) {
  EXPECT_EQ(sha256Of("abc"), "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
}

}  // namespace
}  // namespace cobfree::test
