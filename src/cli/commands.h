#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

namespace cobfree {

enum ExitStatus : int { kAllWell = 0, kFault = 1, kCannotRun = 2 };

/// A parsed command line.
struct Arguments {
  std::vector<std::string> operands;
  std::map<std::string, std::vector<std::string>, std::less<>> options;

  [[nodiscard]] bool has(std::string_view option) const { return options.contains(option); }
  [[nodiscard]] std::vector<std::string> all(std::string_view option) const;
  /// Empty if the option is not given.
  [[nodiscard]] std::string value(std::string_view option) const;
  /// Throws RunError unless the value is a number from 1 to `most`.
  [[nodiscard]] unsigned number(std::string_view option, unsigned otherwise, unsigned most) const;
};

struct Option {
  std::string_view name;
  std::string_view value;  ///< What it takes; empty for a switch.
  std::string_view help;
  char letter = 0;
  bool repeats = false;

  [[nodiscard]] bool takesPath() const;
  /// `-o, --output DIR`
  [[nodiscard]] std::string synopsis() const;
};

/// One command. The parser, `--help`, the man page, the completions and the manual all read this table.
struct Command {
  std::string_view name;
  std::vector<std::string_view> usages;
  std::string_view summary;
  std::vector<Option> own;
  std::vector<Option> shared;  ///< These mean the same to other commands.
  std::vector<std::string_view> examples;
  ExitStatus (*run)(const Arguments&);

  [[nodiscard]] std::vector<Option> options() const;
};

std::span<const Command> commands();

ExitStatus runConvert(const Arguments& given);
ExitStatus runVerify(const Arguments& arguments);
ExitStatus runDiff(const Arguments& arguments);
ExitStatus runMerge(const Arguments& arguments);
ExitStatus runStatus(const Arguments& arguments);
ExitStatus runResolve(const Arguments& arguments);
ExitStatus runCheck(const Arguments& arguments);
ExitStatus runFormat(const Arguments& arguments);
ExitStatus runApprove(const Arguments& arguments);
ExitStatus runLocate(const Arguments& arguments);
ExitStatus runRestore(const Arguments& arguments);
ExitStatus runLogical(const Arguments& arguments);
ExitStatus runScan(const Arguments& arguments);
ExitStatus runProfile(const Arguments& arguments);
ExitStatus runExplain(const Arguments& arguments);

/// Runs the command that `words` name, and turns any failure into a message and an exit status.
ExitStatus runCommandLine(const std::vector<std::string>& words);

}  // namespace cobfree
