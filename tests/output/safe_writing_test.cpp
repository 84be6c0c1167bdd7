#include <atomic>
#include <filesystem>

#include "support/scratch.h"

namespace cobfree::test {
namespace {

/// Fails its n-th step; if `stayFull`, all later ones too.
class FailingDisk : public Disk {
 public:
  FailingDisk(int step, bool stayFull) : left_(step), stayFull_(stayFull) {}

  bool makeFolder(const std::string& path) override {
    tick();
    return Disk::makeFolder(path);
  }
  File create(const std::string& path, unsigned mode) override {
    tick();
    return Disk::create(path, mode);
  }
  void write(const File& file, std::string_view bytes) override {
    Disk::write(file, bytes.substr(0, bytes.size() / 2));
    tick();
    Disk::write(file, bytes.substr(bytes.size() / 2));
  }
  void sync(const File& /*file*/) override { tick(); }
  void close(File file) override {
    tick();
    Disk::close(std::move(file));
  }
  void rename(const std::string& from, const std::string& to) override {
    tick();
    Disk::rename(from, to);
  }
  [[nodiscard]] bool failed() const { return left_ < 0; }

 private:
  void tick() {
    const int left = left_--;
    if (left == 0 || (left < 0 && stayFull_))
      throw std::system_error(std::make_error_code(std::errc::no_space_on_device));
  }

  std::atomic<int> left_;
  bool stayFull_;
};

Tree sourcesSaying(std::string_view word) {
  return {{"A.cbl", fmt::format("000100 DISPLAY '{}'.\n", word)},
          {"lib/B.cbl", fmt::format("000100 CALL '{}'.\n", word)}};
}

Tree resultsOf(Tree tree) {
  for (auto& [path, content] : tree) content = convertBytes(content).bytes;
  return tree;
}

/// Whether the run told of a failure, one way or the other.
bool reportsFailure(const std::string& source, const std::string& output, Disk& disk) {
  try {
    return runOn(source, output, disk).failed || disk.complaint();
  } catch (const RunError&) {
    return true;
  }
}

/// Calls `attempt` with a disk that fails at the first step, then at the second, until no step is left to fail.
template <typename Attempt>
void failEachStep(int fewestSteps, Attempt attempt) {
  for (const bool stayFull : {false, true}) {
    for (int step = 0;; ++step) {
      SCOPED_TRACE(fmt::format("step {}, stays full: {}", step, stayFull));
      FailingDisk disk(step, stayFull);
      attempt(disk);
      if (disk.failed()) continue;
      EXPECT_GE(step, fewestSteps);
      break;
    }
  }
}

TEST(SafeWriting, AFailureAtAnyStepInPlaceLosesNothing) {
  const Tree before = sourcesSaying("OLD");
  const Tree after = resultsOf(before);
  failEachStep(24, [&](FailingDisk& disk) {
    const Scratch scratch;
    scratch.put("src", before);
    const bool reported = reportsFailure(scratch / "src", "", disk);
    EXPECT_EQ(reported, disk.failed());
    const Tree now = scratch.get("src");
    Tree backups = scratch.get("src/.cobfree/backup");
    ASSERT_EQ(now.size(), before.size());
    for (const auto& [path, original] : before) {
      EXPECT_TRUE(now.at(path) == original || (now.at(path) == after.at(path) && backups[path] == original)) << path;
    }
    FailingDisk sound(1 << 20, false);
    EXPECT_FALSE(reportsFailure(scratch / "src", "", sound));
    EXPECT_EQ(scratch.get("src"), after);
    EXPECT_EQ(scratch.get("src/.cobfree/backup"), before);
  });
}

TEST(SafeWriting, NoFileIsOpenWhenItIsReplaced) {
  struct SharedDisk : Disk {
    void rename(const std::string& from, const std::string& to) override {
      for (const auto& entry : std::filesystem::directory_iterator("/proc/self/fd")) {
        std::error_code gone;
        EXPECT_NE(std::filesystem::read_symlink(entry, gone), std::filesystem::weakly_canonical(to));
      }
      Disk::rename(from, to);
    }
  } disk;
  const Scratch scratch;
  scratch.put("src", sourcesSaying("OLD"));
  EXPECT_EQ(runOn(scratch / "src", "", disk).written, 2U);
}

TEST(SafeWriting, AFailureAtAnyStepOfAFirstRunLeavesNoPartOfAFile) {
  const Tree results = resultsOf(sourcesSaying("OLD"));
  failEachStep(10, [&](FailingDisk& disk) {
    const Scratch scratch;
    scratch.put("src", sourcesSaying("OLD"));
    const bool reported = reportsFailure(scratch / "src", scratch / "out", disk);
    EXPECT_EQ(reported, disk.failed());
    EXPECT_THAT(scratch.get("out"), testing::IsSubsetOf(results));
    Disk sound;
    EXPECT_FALSE(reportsFailure(scratch / "src", scratch / "out", sound));
    EXPECT_EQ(scratch.get("out"), results);
  });
}

TEST(SafeWriting, AFailureAtAnyStepLeavesOutputsWholeAndKnown) {
  failEachStep(12, [&](FailingDisk& disk) {
    const Scratch scratch;
    Disk sound;
    scratch.put("src", sourcesSaying("OLD"));
    runOn(scratch / "src", scratch / "out", sound);
    scratch.put("src", sourcesSaying("NEW"));
    const bool reported = reportsFailure(scratch / "src", scratch / "out", disk);
    EXPECT_EQ(reported, disk.failed());
    EXPECT_EQ(scratch.get("out").size(), 2U);
    for (const auto& [path, content] : scratch.get("out")) {
      EXPECT_THAT(content,
                  testing::AnyOf(resultsOf(sourcesSaying("OLD")).at(path), resultsOf(sourcesSaying("NEW")).at(path)));
    }
    // What the failed run wrote must count as cobfree's own, although the source has moved on.
    scratch.put("src", sourcesSaying("NEWER"));
    EXPECT_FALSE(reportsFailure(scratch / "src", scratch / "out", sound));
    EXPECT_EQ(scratch.get("out"), resultsOf(sourcesSaying("NEWER")));
  });
}

}  // namespace
}  // namespace cobfree::test
