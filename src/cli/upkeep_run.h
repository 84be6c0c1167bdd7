#pragma once

#include "cli/setup.h"

namespace cobfree {

/// What `check` or `format` has to say of one member.
struct Findings {
  Diagnostics diagnostics;
  std::map<std::uint32_t, Location> causes;  ///< By the line of misleading indentation, its IF.

  void addMisleading(const Source& source, std::span<const MisleadingPlace> places);
};

/// The errors that keep `text` from being read with certainty: conflict markers, pasted cards, and the reader's own.
Diagnostics errorsOfForm(const VersionText& text);

/// All that `check` can tell from the member itself.
Findings checkMember(const VersionText& text);

/// What `check` and `format` share: they visit members where they lie, and print what they find.
class UpkeepRun {
 public:
  /// One member in memory.
  struct Visit {
    const VersionText& text;
    ReadTree* tree = nullptr;  ///< Null for standard input.
    std::size_t index = 0;
  };

  /// What is kept of it.
  struct Visited {
    std::string path;
    std::string file;
    std::string pathInRepository;
    Diagnostics diagnostics;
    bool isCobol = false;
  };

  /// What a command does.
  class Work {
   public:
    virtual ~Work() = default;
    [[nodiscard]] virtual bool needsBooks() const { return false; }
    virtual void begin(ReadTree& /*tree*/, Profile& /*profile*/) {}
    /// Called from several threads. `output` is printed to standard output, in the order of the members.
    virtual Findings visit(const Visit& visit, std::string& output) = 0;
  };

  /// Throws RunError. Unless `printsMessages`, the findings are only kept.
  UpkeepRun(const Arguments& arguments, Work& work, bool printsMessages);

  [[nodiscard]] const std::vector<Visited>& members() const { return members_; }
  [[nodiscard]] std::size_t count(Severity severity) const;
  [[nodiscard]] bool readsStream() const { return arguments_.operands[0] == "-"; }
  /// The lines that name the profiles which were found.
  [[nodiscard]] const std::string& notices() const { return notices_; }

 private:
  void visitStream();
  void visitFiles(const std::vector<std::string>& sources);
  Findings visitMember(ReadTree& tree, const Member& member, bool& isCobol, std::string& output);
  void record(Visited member, Findings findings, std::string_view output);

  const Arguments& arguments_;
  Work& work_;
  bool printsMessages_;
  std::vector<Visited> members_;
  std::map<Code, std::size_t> warnings_;
  std::string notices_;
};

}  // namespace cobfree
