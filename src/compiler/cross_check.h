#pragma once

#include <chrono>

#include "portfolio/batch.h"

namespace cobfree {

struct CompilerOptions {
  std::string program;  ///< A GnuCOBOL `cobc`.
  std::chrono::seconds timeout{60};
};

/// The second opinion: a real compiler preprocesses both texts of each member, in a scratch folder.
class CrossCheck {
 public:
  /// Each member that was checked, by path: no diagnostic if the compiler agrees.
  using Opinions = std::map<std::string, Diagnostics, std::less<>>;

  /// Throws RunError if the compiler is not there.
  CrossCheck(CompilerOptions options, const Portfolio& portfolio, Library& library);
  CrossCheck(const CrossCheck&) = delete;
  CrossCheck& operator=(const CrossCheck&) = delete;
  ~CrossCheck();

  /// Puts a member on the list. Safe for several threads.
  void stage(std::size_t index, std::string_view originalBytes, const Source& original, const Source& converted);
  Opinions run();

 private:
  struct Job {
    std::size_t index = 0;
    std::array<bool, 2> free{};  ///< Whether each side starts in free form.
    bool isProgram = false;
    std::string limit;  ///< Why the compiler may misread the original; empty if there is no reason.
    Reading reading;
  };

  [[nodiscard]] std::string fileOf(std::size_t side, std::size_t index) const;
  void put(std::size_t side, std::size_t index, std::string_view text) const;
  void linkBooks(std::size_t index);
  [[nodiscard]] std::vector<std::string> commandFor(const Job& job, std::size_t side) const;
  [[nodiscard]] std::optional<Diagnostic> judge(const Job& job, const std::vector<std::string>& dialect) const;

  CompilerOptions options_;
  const Portfolio& portfolio_;
  Library& library_;
  std::string scratch_;
  std::mutex mutex_;
  std::vector<Job> jobs_;
};

/// Converts in memory and asks the compiler, until refusals change no further copybook. Fills `options.secondOpinions`.
void gatherSecondOpinions(const CompilerOptions& compiler, const Portfolio& portfolio, ConversionOptions& options);

}  // namespace cobfree
