#include <filesystem>

#include "base/system/files.h"
#include "support/scratch.h"

namespace cobfree::test {
namespace {

/// The folder `a/b` holds a file, and `link` leads to that folder.
struct Linked : Scratch {
  Linked() {
    put("a", {{"b/file", "text"}});
    std::filesystem::create_directory_symlink("a/b", *this / "link");
  }
};

TEST(SamePlace, IsDecidedByTheFileSystem) {
  const Linked top;
  EXPECT_TRUE(isSamePlace(top / "link", top / "a/./b/"));
  EXPECT_TRUE(isSamePlace(top / "link/..", top / "a"));
  EXPECT_FALSE(isSamePlace(top / "link", top / "a"));
}

TEST(SamePlace, NeedNotExistYet) {
  const Linked top;
  EXPECT_TRUE(isSamePlace(top / "link/new/out", top / "a/b/new/out"));
  EXPECT_FALSE(isSamePlace(top / "link/new/out", top / "a/b/new/other"));
}

TEST(WayDown, FollowsLinks) {
  const Linked top;
  EXPECT_EQ(relativePathUnder(top / "a", top / "link/file"), "b/file");
  EXPECT_EQ(relativePathUnder(top / "a/b", top / "link"), "");
  EXPECT_EQ(relativePathUnder(top / "link", top / "a"), std::nullopt);
  EXPECT_THAT(relativePathsUnder(top / ".", top / "link/file"), testing::ElementsAre("link/file", "a/b/file"));
}

TEST(LetterCase, IsIgnoredWhereBothSpellingsAreOneFile) {
  const Linked top;
  EXPECT_FALSE(ignoresCase(top / "a"));
  std::filesystem::create_directory_symlink("a", top / "A");
  EXPECT_TRUE(ignoresCase(top / "a"));
}

TEST(FolderAbove, IsTheNearestWithTheName) {
  const Linked top;
  EXPECT_EQ(folderAboveWith(top / "link/file", "b"), realPath(top / "a"));
}

TEST(FilesBelow, ListsALinkButDoesNotFollowIt) {
  const Linked top;
  EXPECT_THAT(filesBelow(top / "."),
              testing::AllOf(testing::IsSupersetOf({"a/b/file", "link"}), Not(testing::Contains("link/file"))));
  EXPECT_EQ(statusOf(top / "link").value().kind, FileKind::Link);
  EXPECT_EQ(kindAt(top / "link"), FileKind::Folder);
}

}  // namespace
}  // namespace cobfree::test
