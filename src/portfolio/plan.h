#pragma once

#include <map>

#include "member/conversion.h"
#include "portfolio/book_index.h"

namespace cobfree {

/// Decides which members change their form, so that every caller can still read its books afterwards.
///
/// Each member is converted on trial, hoping that all its books convert. Then whatever stays is carried along the
/// references until nothing more does. So the result depends on the sources alone, never on the order of the run. Only
/// the members that a question depends on are tried. Safe for several threads.
class Plan {
 public:
  /// Answers the questions that do not depend on the plan.
  using Facts = std::function<Neighbours::Reply(std::size_t asker, Neighbours::Question, std::string_view name)>;

  Plan(const Portfolio& portfolio, const ConversionOptions& options, BookIndex& index, Facts facts)
      : portfolio_(portfolio), options_(options), index_(index), facts_(std::move(facts)) {}

  static bool decides(Neighbours::Question question);
  Neighbours::Reply tell(std::size_t asker, Neighbours::Question question, std::string_view book);

 private:
  enum class PlannedForm : std::uint8_t {
    Changes,
    InTargetForm,
    NeedsFixedCaller,  ///< It is dual afterwards, and so has no island for a book of its own that stays.
    Stays,
  };
  struct State {
    PlannedForm planned = PlannedForm::Stays;
    std::string whyItMustStay = {};
  };
  /// What is known of the members of one key. Of those that vouch and those that stay, two are enough, since one may be
  /// the member that asks.
  struct Verdict {
    std::vector<std::size_t> vouching, staying;
    bool needsOwnForm = false;
    bool staysFixed = false;
    bool needsFixedCaller = false;

    std::string suffix;
    std::vector<Verdict> bySuffix;  ///< The same for the members of each suffix.

    void add(std::size_t member, const Links& links, PlannedForm planned);
    [[nodiscard]] bool says(std::size_t asker, Neighbours::Question question, std::string_view name) const;
  };

  class Settling;

  PlannedForm trial(std::size_t member, const std::function<Verdict(const std::string& key)>& verdictOn);
  [[nodiscard]] Neighbours neighboursOnTrial(std::size_t member,
                                             std::function<Verdict(const std::string&)> verdictOn) const;
  PlannedForm formOnTrial(std::size_t member);
  Verdict verdictFrom(const std::string& key, const std::function<PlannedForm(std::size_t)>& plannedFormOf);
  /// It becomes dual, or takes the form that it has on the host. Then no caller can hold it back.
  bool suitsEveryCaller(std::size_t member);
  /// Whether only a precompiler's INCLUDE can hold the member back, since its result says its own form.
  [[nodiscard]] bool onlyIncludesBind(std::size_t member) const;
  const Verdict& verdictOn(const std::string& key);
  PlannedForm plannedFormAfter(std::size_t member, const Conversion& conversion);

  const Portfolio& portfolio_;
  const ConversionOptions& options_;
  BookIndex& index_;
  Facts facts_;
  Memo<std::size_t, PlannedForm> formsOnTrial_;
  Memo<std::string, Verdict> hopefulVerdicts_;
  Memo<std::size_t, State> states_;
  Memo<std::string, Verdict> verdicts_;
  std::mutex settling_;
};

}  // namespace cobfree
