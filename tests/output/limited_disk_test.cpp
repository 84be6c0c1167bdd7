#include "support/scratch.h"

namespace cobfree::test {
namespace {

/// A network share that has no modes, locks or flushing of folders.
class Share : public Disk {
 public:
  void setMode(const File& /*file*/, unsigned /*mode*/) override { refuse(std::errc::operation_not_permitted); }
  void syncFolder(const std::string& /*path*/) override { refuse(std::errc::invalid_argument); }
  bool lock(const File& /*file*/, Sharing /*sharing*/) override { refuse(std::errc::no_lock_available); }

 private:
  [[noreturn]] static void refuse(std::errc error) { throw std::system_error(std::make_error_code(error)); }
};

/// Notes the order in which members get their new text, and lets none into `closed`.
class Watcher : public Disk {
 public:
  explicit Watcher(std::string closed) : closed_(std::move(closed)) {}

  void rename(const std::string& from, const std::string& to) override {
    const bool member = !contains(to, ".cobfree/");
    if (member && to.ends_with(closed_)) throw std::system_error(std::make_error_code(std::errc::io_error));
    Disk::rename(from, to);
    if (member) order_ += to.substr(to.rfind('/') + 1) + ' ';
  }
  [[nodiscard]] const std::string& order() const { return order_; }

 private:
  std::string closed_;
  std::string order_;
};

Tree chainOfBooks() {
  return {{"A.cbl", std::string(kProgram) + "           COPY B.\n"},
          {"B.cpy", "000100     COPY C.\n"},
          {"C.cpy", "000100     GOBACK.\n"}};
}

TEST(LimitedDisk, AShareIsWrittenAllTheSame) {
  for (const bool replacing : {false, true}) {
    const Scratch scratch;
    scratch.put("src", chainOfBooks());
    Share share;
    const RunOutcome run = runOn(scratch / "src", replacing ? "" : scratch / "out", share);
    EXPECT_FALSE(run.failed);
    EXPECT_EQ(run.written, 3U);
    EXPECT_THAT(scratch.get(replacing ? "src" : "out").at("C.cpy"), testing::StartsWith(std::string(kFree)));
    EXPECT_THAT(render(share.complaint().value(), "out"),
                testing::AllOf(HasSubstr("lock the folder"), HasSubstr("[limited-file-system]")));
  }
}

TEST(LimitedDisk, BooksAreReplacedBeforeTheirCallers) {
  const Scratch scratch;
  scratch.put("src", chainOfBooks());
  Watcher disk("nothing");
  runOn(scratch / "src", "", disk);
  EXPECT_EQ(disk.order(), "C.cpy B.cpy A.cbl ");
}

TEST(LimitedDisk, ABookThatCouldNotBeWrittenCountsAsNotConverted) {
  const Scratch scratch;
  scratch.put("src", chainOfBooks());
  Watcher disk("C.cpy");
  EXPECT_EQ(runOn(scratch / "src", "", disk).outcomes.at("C.cpy").status, Status::Refused);
  EXPECT_THAT(scratch.get("src").at("B.cpy"), HasSubstr(">>SOURCE FORMAT IS FIXED"));
}

}  // namespace
}  // namespace cobfree::test
