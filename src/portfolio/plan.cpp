
#include "base/system/process.h"
#include "portfolio/library.h"

namespace cobfree {

Neighbours Plan::neighboursOnTrial(std::size_t member, std::function<Verdict(const std::string&)> verdictOn) const {
  return {[this, member, verdictOn = std::move(verdictOn)](Neighbours::Question question, std::string_view name) {
    if (!decides(question)) return facts_(member, question, name);
    return Neighbours::Reply{question != Neighbours::Question::WhyItMustStay &&
                             verdictOn(bookKey(name)).says(member, question, name)};
  }};
}

/// Settles one key, with all the members that are not settled yet and that its form depends on.
class Plan::Settling {
 public:
  explicit Settling(Plan& plan) : plan_(plan), index_(plan.index_) {}

  void run(const std::string& key) {
    gather(key);
    std::set<std::string> touched;
    for (const auto& [one, group] : groups_) touched.insert(one);
    while (!touched.empty()) touched = carry(touched);
    for (auto& [member, state] : states_) plan_.states_.put(member, std::move(state));
    for (auto& [one, group] : groups_) plan_.verdicts_.put(one, std::move(group.verdict));
  }

 private:
  struct Group {
    Verdict verdict;                   ///< As the trials of `callers` were last told.
    std::vector<std::size_t> callers;  ///< Those among the members being settled.
  };

  void gather(const std::string& first) {
    std::vector<std::size_t> open;
    const auto addMember = [&](std::size_t member) {
      if (plan_.states_.find(member) == nullptr && states_.try_emplace(member).second) open.push_back(member);
    };
    const std::function<void(const std::string&)> addKey = [&](const std::string& key) {
      if (groups_.contains(key)) return;
      groups_[key].verdict = plan_.verdictFrom(key, [](std::size_t) { return PlannedForm::Changes; });
      if (plan_.verdicts_.find(key) == nullptr) std::ranges::for_each(index_.named(key).all, addMember);
    };
    std::set<std::pair<std::string, bool>> bound;
    for (addKey(first); !open.empty();) {
      const std::vector<std::size_t> layer = std::exchange(open, {});
      forEachInBulk(layer.size(), [&](std::size_t at) { plan_.formOnTrial(layer[at]); });
      for (const std::size_t member : layer) {
        states_[member].planned = plan_.formOnTrial(member);
        for (const Links::Copy& copy : index_.linksOfMember(member).copies) {
          if (states_[member].planned == PlannedForm::Stays) break;
          addKey(bookKey(copy.name));
          groups_[bookKey(copy.name)].callers.push_back(member);
        }
        const bool includedOnly = plan_.onlyIncludesBind(member);
        if (states_[member].planned != PlannedForm::Changes || plan_.suitsEveryCaller(member) ||
            !index_.isCopied(member, includedOnly))
          continue;
        addKey(index_.keyOf(member));
        if (!bound.emplace(index_.keyOf(member), includedOnly).second) continue;
        for (const BookIndex::Call& call : index_.callsOf(index_.keyOf(member), includedOnly)) addMember(call.caller);
      }
    }
  }

  PlannedForm plannedFormOf(std::size_t member) {
    const auto own = states_.find(member);
    return own != states_.end() ? own->second.planned : plan_.states_.find(member)->planned;
  }

  /// Carries what stays one step on from the `touched` keys. Returns the keys that this touches in turn.
  std::set<std::string> carry(const std::set<std::string>& touched) {
    std::set<std::string> next;
    const auto stay = [&](std::size_t member, std::string why) {
      states_[member] = {PlannedForm::Stays, std::move(why)};
      if (groups_.contains(index_.keyOf(member))) next.insert(index_.keyOf(member));
      for (const Links::Copy& copy : index_.linksOfMember(member).copies) next.insert(bookKey(copy.name));
    };
    std::set<std::size_t> doubtful;
    for (const std::string& key : touched) {
      Group& group = groups_[key];
      const Verdict* settled = plan_.verdicts_.find(key);
      Verdict now = settled != nullptr
                        ? *settled
                        : plan_.verdictFrom(key, [&](std::size_t member) { return plannedFormOf(member); });
      if (!answersAlike(now, group.verdict)) doubtful.insert(group.callers.begin(), group.callers.end());
      group.verdict = std::move(now);
      if (settled == nullptr) holdBack(key, stay);
    }
    std::erase_if(doubtful, [&](std::size_t member) { return plannedFormOf(member) == PlannedForm::Stays; });
    const std::vector<std::size_t> again(doubtful.begin(), doubtful.end());
    std::vector<PlannedForm> forms(again.size());
    forEachInBulk(again.size(), [&](std::size_t at) {
      forms[at] = plan_.trial(again[at], [&](const std::string& key) {
        return groups_.contains(key) ? groups_.at(key).verdict : Verdict();
      });
    });
    for (std::size_t at = 0; at < again.size(); ++at) {
      if (forms[at] == PlannedForm::Stays) stay(again[at], {});
      if (forms[at] == PlannedForm::NeedsFixedCaller &&
          std::exchange(states_[again[at]].planned, forms[at]) != forms[at] &&
          groups_.contains(index_.keyOf(again[at])))
        next.insert(index_.keyOf(again[at]));
    }
    return next;
  }

  static bool answersAlike(const Verdict& a, const Verdict& b) {
    return a.staying == b.staying && a.needsOwnForm == b.needsOwnForm && a.staysFixed == b.staysFixed &&
           a.needsFixedCaller == b.needsFixedCaller && a.vouching.size() == b.vouching.size() &&
           std::ranges::equal(a.bySuffix, b.bySuffix, answersAlike);
  }

  /// Makes the books of `key` stay that one of its callers could not read otherwise.
  template <typename Stay>
  void holdBack(const std::string& key, Stay stay) {
    std::array<std::optional<std::string>, 2> reasons;
    for (const std::size_t book : index_.named(key).books) {
      if (plannedFormOf(book) != PlannedForm::Changes || !states_.contains(book) || plan_.suitsEveryCaller(book))
        continue;
      const bool includedOnly = plan_.onlyIncludesBind(book);
      std::optional<std::string>& why = reasons.at(includedOnly ? 1 : 0);
      if (!why) why = index_.isCopied(book, includedOnly) ? strandedCaller(key, includedOnly) : "";
      const Settings& settings = *plan_.portfolio_.members[book].settings;
      const bool outlives = !settings.compiler.formatEndsWithCopybook && settings.directive != DirectiveStyle::None &&
                            plan_.options_.direction == Direction::ToFree;
      if (!why->empty())
        stay(book,
             *why +
                 (outlives
                      ? ", and the compiler would read on in free form (Micro Focus does so without LOCALSOURCEFORMAT)"
                      : ""));
    }
  }

  std::string strandedCaller(const std::string& key, bool includedOnly) {
    const Form wanted = plan_.options_.direction == Direction::ToFixed ? Form::Fixed : Form::Free;
    for (const auto& [caller, copy] : index_.callsOf(key, includedOnly)) {
      const auto isMeant = [&, &spelled = copy->name](std::size_t book) {
        return fitsSuffix(spelled, plan_.portfolio_.members[book].path);
      };
      if (copy->format.form == wanted || std::ranges::none_of(index_.named(key).books, isMeant)) continue;
      const std::string name =
          printable(plan_.portfolio_.members[caller].outside ? plan_.portfolio_.members[caller].file
                                                             : plan_.portfolio_.members[caller].path);
      if (plannedFormOf(caller) == PlannedForm::Stays) {
        return fmt::format("{} stays in {} form and {} it", name, nameOf(copy->format.form),
                           copy->included ? "its precompiler includes" : "copies");
      }
      const bool vouched = groups_[key].verdict.says(caller, Neighbours::Question::BookIsConverted, copy->name) &&
                           (copy->library.empty() || index_.hasLibrary(copy->library));
      if (wanted == Form::Free && !includedOnly && !vouched)
        return fmt::format("{} must copy {} from a fixed island", name, printable(copy->name));
    }
    return {};
  }

  Plan& plan_;
  BookIndex& index_;
  std::map<std::size_t, State> states_;
  std::map<std::string, Group> groups_;
};

bool Plan::Verdict::says(std::size_t asker, Neighbours::Question question, std::string_view name) const {
  if (!bookSuffix(name).empty()) {
    const auto own =
        std::ranges::find_if(bySuffix, [&](const Verdict& one) { return fitsSuffix(name, "BOOK" + one.suffix); });
    return own != bySuffix.end() && own->says(asker, question, {});
  }
  // PAYROLL.cbl may well copy PAYROLL.cpy.
  const auto isOther = [&](std::size_t member) { return member != asker; };
  if (question == Neighbours::Question::BookIsConverted)
    return std::ranges::any_of(vouching, isOther) && std::ranges::none_of(staying, isOther);
  if (question == Neighbours::Question::BookNeedsFixedCaller) return needsFixedCaller;
  return question == Neighbours::Question::BookNeedsFreeCaller ? needsOwnForm : staysFixed;
}

bool Plan::decides(Neighbours::Question question) {
  using enum Neighbours::Question;
  return question == BookIsConverted || question == BookNeedsFreeCaller || question == BookStaysFixed ||
         question == BookNeedsFixedCaller || question == WhyItMustStay;
}

bool Plan::suitsEveryCaller(std::size_t member) {
  if (options_.models != nullptr) return true;
  const Links& links = index_.linksOfMember(member);
  return chooseForm(options_.direction, *portfolio_.members[member].settings, {links.embeds, links.restsOnAreas},
                    neighboursOnTrial(member, {}))
             .form == ResultForm::Dual;
}

bool Plan::onlyIncludesBind(std::size_t member) const {
  return options_.direction == Direction::ToFree &&
         portfolio_.members[member].settings->directive != DirectiveStyle::None &&
         portfolio_.members[member].settings->compiler.formatEndsWithCopybook;
}

Plan::PlannedForm Plan::plannedFormAfter(std::size_t member, const Conversion& conversion) {
  if (const Links& links = index_.linksOfMember(member);
      portfolio_.members[member].outside && links.kind == Links::Kind::Book) {
    // It is read in the form of its caller, and so are the books that it copies.
    const bool readable = options_.direction == Direction::ToFixed
                              ? !links.needsOwnForm
                              : !links.needsFixedCaller && !conversion.needsFixedCaller &&
                                    (links.declares || conversion.outcome.counts[Count::Islands] == 0);
    return readable && conversion.outcome.status != Status::Refused ? PlannedForm::InTargetForm : PlannedForm::Stays;
  }
  if (conversion.converted() && !portfolio_.members[member].writable) return PlannedForm::Stays;
  if (conversion.needsFixedCaller) return PlannedForm::NeedsFixedCaller;
  if (conversion.converted()) return PlannedForm::Changes;
  const bool inTargetForm =
      conversion.outcome.status == Status::Unchanged || index_.linksOfMember(member).kind == Links::Kind::Empty;
  return inTargetForm ? PlannedForm::InTargetForm : PlannedForm::Stays;
}

Plan::PlannedForm Plan::trial(std::size_t member, const std::function<Verdict(const std::string& key)>& verdictOn) {
  const Member& one = portfolio_.members[member];
  if (!one.hasContent) return PlannedForm::Stays;
  try {
    const Content content = load(one);
    const Conversion conversion =
        convert(content, one, neighboursOnTrial(member, verdictOn), options_, index_.decisionOn(member));
    return plannedFormAfter(member, conversion);
  } catch (const std::system_error&) {
    return PlannedForm::Stays;
  } catch (const std::bad_alloc&) {
    return PlannedForm::Stays;
  }
}

Plan::PlannedForm Plan::formOnTrial(std::size_t member) {
  return formsOnTrial_.get(member, [&] {
    return trial(member, [&](const std::string& key) {
      return hopefulVerdicts_.get(key,
                                  [&] { return verdictFrom(key, [](std::size_t) { return PlannedForm::Changes; }); });
    });
  });
}

Plan::Verdict Plan::verdictFrom(const std::string& key, const std::function<PlannedForm(std::size_t)>& plannedFormOf) {
  Verdict verdict;
  const BookIndex::Namesakes& namesakes = index_.named(key);
  for (const std::size_t member : namesakes.all) {
    const std::string suffix = bookSuffix(portfolio_.members[member].path);
    auto own = std::ranges::lower_bound(verdict.bySuffix, suffix, {}, &Verdict::suffix);
    if (own == verdict.bySuffix.end() || own->suffix != suffix) (own = verdict.bySuffix.emplace(own))->suffix = suffix;
    const PlannedForm planned = plannedFormOf(member);
    for (Verdict* one : {&verdict, &*own}) one->add(member, index_.linksOfMember(member), planned);
  }
  return verdict;
}

void Plan::Verdict::add(std::size_t member, const Links& links, PlannedForm planned) {
  const bool servesFreeForm = planned == PlannedForm::Changes || planned == PlannedForm::InTargetForm;
  if (!servesFreeForm && staying.size() < 2) staying.push_back(member);
  if (servesFreeForm && links.kind != Links::Kind::Program && vouching.size() < 2) vouching.push_back(member);
  needsOwnForm =
      needsOwnForm || ((planned == PlannedForm::InTargetForm || planned == PlannedForm::Stays) && links.needsOwnForm);
  needsFixedCaller = needsFixedCaller || planned == PlannedForm::NeedsFixedCaller;
  staysFixed = staysFixed || (planned == PlannedForm::Stays && links.needsFixedCaller);
}

const Plan::Verdict& Plan::verdictOn(const std::string& key) {
  if (const Verdict* known = verdicts_.find(key)) return *known;
  // Most books depend on nothing, so their one trial is made before the others have to wait.
  for (const std::size_t member : index_.named(key).all) formOnTrial(member);
  const std::scoped_lock lock(settling_);
  if (verdicts_.find(key) == nullptr) Settling(*this).run(key);
  return *verdicts_.find(key);
}

Neighbours::Reply Plan::tell(std::size_t asker, Neighbours::Question question, std::string_view book) {
  if (question != Neighbours::Question::WhyItMustStay) return {verdictOn(bookKey(book)).says(asker, question, book)};
  if (!index_.isCopied(asker, onlyIncludesBind(asker)) || suitsEveryCaller(asker)) return {};
  verdictOn(index_.keyOf(asker));
  const State& state = *states_.find(asker);
  if (state.planned != PlannedForm::Stays || !portfolio_.members[asker].writable) return {};
  return {.reason = state.whyItMustStay.empty() ? "it converts only while one of its copybooks does not"
                                                : state.whyItMustStay};
}

}  // namespace cobfree
