#pragma once

#include <map>
#include <set>

#include "member/member.h"

namespace cobfree {

/// The assumptions and the open questions of many members, as one question for each key.
class Questions {
 public:
  struct Example {
    std::string path;
    std::uint32_t line = 0;
  };
  struct Choice {
    Pin pin;
    std::size_t members = 0;  ///< Those in which it was taken.
    Example example = {};
    std::string yaml = {};  ///< The key, or an override for the members that wait if others would not bear the key.
  };
  struct Question {
    std::string key;
    std::string text;
    std::size_t members = 0;  ///< Those that rest on an assumption, or wait.
    std::vector<Example> waiting = {};
    std::vector<Choice> answers = {};  ///< The commonest first.
  };

  void add(std::string_view path, const Outcome& outcome);
  /// How many rest on any assumption.
  [[nodiscard]] std::size_t assuming() const { return assuming_; }
  /// How many are refused until a question is answered.
  [[nodiscard]] std::size_t waiting() const { return waiting_; }
  /// Those for which members wait first, and then the one about the most members.
  [[nodiscard]] std::vector<Question> all() const;
  /// For a terminal; empty if there is none.
  [[nodiscard]] std::string text() const;

 private:
  struct Asked {
    std::map<std::string, Choice> answers;
    std::vector<Example> waiting;
  };

  [[nodiscard]] std::string yamlFor(const Pin& answer, const std::vector<Example>& waiting) const;

  std::size_t assuming_ = 0;
  std::size_t waiting_ = 0;
  std::map<std::string, Asked> byKey_;
  std::set<Pin> needed_;  ///< The values that the words of some member rest on.
};

/// A glob of a profile that matches just `path`, and then what `rest` matches, as a YAML scalar.
std::string yamlGlobOf(std::string_view path, std::string_view rest = {});

}  // namespace cobfree
