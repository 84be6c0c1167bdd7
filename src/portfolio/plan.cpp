#include "portfolio/plan.h"

#include <system_error>

#include "system/parallel.h"

namespace cobfree {

/// The neighbours of a conversion on trial.
class Plan::TrialNeighbours : public Neighbours {
 public:
  TrialNeighbours(Plan& plan, std::size_t member, const std::function<Verdict(const std::string&)>& verdictOn)
      : plan_(plan), member_(member), verdictOn_(verdictOn) {}

  Reply tell(Question question, std::string_view name) override {
    if (question == Question::WhyItMustStay) return false;
    return decides(question) ? verdictOn_(bookKey(name)).says(member_, question, name)
                             : plan_.facts_(member_, question, name);
  }

 private:
  Plan& plan_;
  std::size_t member_;
  const std::function<Verdict(const std::string&)>& verdictOn_;
};

/// Settles one key, with all the members that are not settled yet and that its fate depends on.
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
      groups_[key].verdict = plan_.verdictFrom(key, [](std::size_t) { return Fate::Changes; });
      if (plan_.verdicts_.find(key) == nullptr) std::ranges::for_each(index_.named(key).all, addMember);
    };
    std::set<std::pair<std::string, bool>> bound;
    for (addKey(first); !open.empty();) {
      const std::vector<std::size_t> layer = std::exchange(open, {});
      forEachInBulk(layer.size(), [&](std::size_t at) { plan_.hopeOf(layer[at]); });
      for (const std::size_t member : layer) {
        states_[member].fate = plan_.hopeOf(member);
        for (const Links::Copy& copy : index_.linksOfMember(member).copies) {
          if (states_[member].fate == Fate::Stays) break;
          addKey(bookKey(copy.name));
          groups_[bookKey(copy.name)].callers.push_back(member);
        }
        const bool includedOnly = plan_.onlyIncludesBind(member);
        if (states_[member].fate != Fate::Changes || plan_.suitsEveryCaller(member) ||
            !index_.isCopied(member, includedOnly))
          continue;
        addKey(index_.keyOf(member));
        if (!bound.emplace(index_.keyOf(member), includedOnly).second) continue;
        for (const BookIndex::Call& call : index_.callsOf(index_.keyOf(member), includedOnly)) addMember(call.caller);
      }
    }
  }

  Fate fateOf(std::size_t member) {
    const auto own = states_.find(member);
    return own != states_.end() ? own->second.fate : plan_.states_.find(member)->fate;
  }

  /// Carries what stays one step on from the `touched` keys. Returns the keys that this touches in turn.
  std::set<std::string> carry(const std::set<std::string>& touched) {
    std::set<std::string> next;
    const auto stay = [&](std::size_t member, std::string why) {
      states_[member] = {Fate::Stays, std::move(why)};
      if (groups_.contains(index_.keyOf(member))) next.insert(index_.keyOf(member));
      for (const Links::Copy& copy : index_.linksOfMember(member).copies) next.insert(bookKey(copy.name));
    };
    std::set<std::size_t> doubtful;
    for (const std::string& key : touched) {
      Group& group = groups_[key];
      const Verdict* settled = plan_.verdicts_.find(key);
      Verdict now =
          settled != nullptr ? *settled : plan_.verdictFrom(key, [&](std::size_t member) { return fateOf(member); });
      if (!answersAlike(now, group.verdict)) doubtful.insert(group.callers.begin(), group.callers.end());
      group.verdict = std::move(now);
      if (settled == nullptr) holdBack(key, stay);
    }
    std::erase_if(doubtful, [&](std::size_t member) { return fateOf(member) == Fate::Stays; });
    const std::vector<std::size_t> again(doubtful.begin(), doubtful.end());
    std::vector<Fate> fates(again.size());
    forEachInBulk(again.size(), [&](std::size_t at) {
      fates[at] = plan_.trial(again[at], [&](const std::string& key) {
        return groups_.contains(key) ? groups_.at(key).verdict : Verdict();
      });
    });
    for (std::size_t at = 0; at < again.size(); ++at) {
      if (fates[at] == Fate::Stays) stay(again[at], {});
      if (fates[at] == Fate::NeedsFixedCaller && std::exchange(states_[again[at]].fate, fates[at]) != fates[at] &&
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
      if (fateOf(book) != Fate::Changes || !states_.contains(book) || plan_.suitsEveryCaller(book)) continue;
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
      if (fateOf(caller) == Fate::Stays) {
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
  const std::function<Verdict(const std::string&)> noVerdict;
  TrialNeighbours neighbours(*this, member, noVerdict);
  const Links& links = index_.linksOfMember(member);
  return chooseForm(options_.direction, *portfolio_.members[member].settings, {links.embeds, links.restsOnAreas},
                    neighbours)
             .form == ResultForm::Dual;
}

bool Plan::onlyIncludesBind(std::size_t member) const {
  return options_.direction == Direction::ToFree &&
         portfolio_.members[member].settings->directive != DirectiveStyle::None &&
         portfolio_.members[member].settings->compiler.formatEndsWithCopybook;
}

Plan::Fate Plan::fateAfter(std::size_t member, const Conversion& conversion) {
  if (const Links& links = index_.linksOfMember(member);
      portfolio_.members[member].outside && links.kind == Links::Kind::Book) {
    // It is read in the form of its caller, and so are the books that it copies.
    const bool readable = options_.direction == Direction::ToFixed
                              ? !links.needsOwnForm
                              : !links.needsFixedCaller && !conversion.needsFixedCaller &&
                                    (links.declares || conversion.outcome.counts[Count::Islands] == 0);
    return readable && conversion.outcome.status != Status::Refused ? Fate::InTargetForm : Fate::Stays;
  }
  if (conversion.converted() && !portfolio_.members[member].writable) return Fate::Stays;
  if (conversion.needsFixedCaller) return Fate::NeedsFixedCaller;
  if (conversion.converted()) return Fate::Changes;
  const bool inTargetForm =
      conversion.outcome.status == Status::Unchanged || index_.linksOfMember(member).kind == Links::Kind::Empty;
  return inTargetForm ? Fate::InTargetForm : Fate::Stays;
}

Plan::Fate Plan::trial(std::size_t member, const std::function<Verdict(const std::string& key)>& verdictOn) {
  const Member& one = portfolio_.members[member];
  if (!one.hasContent) return Fate::Stays;
  try {
    const Content content = load(one);
    TrialNeighbours neighbours(*this, member, verdictOn);
    const Conversion conversion = convert(content, one, neighbours, options_, index_.decisionOn(member));
    return fateAfter(member, conversion);
  } catch (const std::system_error&) {
    return Fate::Stays;
  } catch (const std::bad_alloc&) {
    return Fate::Stays;
  }
}

Plan::Fate Plan::hopeOf(std::size_t member) {
  return hopes_.get(member, [&] {
    return trial(member, [&](const std::string& key) {
      return hopefulVerdicts_.get(key, [&] { return verdictFrom(key, [](std::size_t) { return Fate::Changes; }); });
    });
  });
}

Plan::Verdict Plan::verdictFrom(const std::string& key, const std::function<Fate(std::size_t)>& fateOf) {
  Verdict verdict;
  const BookIndex::Namesakes& namesakes = index_.named(key);
  for (const std::size_t member : namesakes.all) {
    const std::string suffix = bookSuffix(portfolio_.members[member].path);
    auto own = std::ranges::lower_bound(verdict.bySuffix, suffix, {}, &Verdict::suffix);
    if (own == verdict.bySuffix.end() || own->suffix != suffix) (own = verdict.bySuffix.emplace(own))->suffix = suffix;
    const Fate fate = fateOf(member);
    for (Verdict* one : {&verdict, &*own}) one->add(member, index_.linksOfMember(member), fate);
  }
  return verdict;
}

void Plan::Verdict::add(std::size_t member, const Links& links, Fate fate) {
  const bool servesFreeForm = fate == Fate::Changes || fate == Fate::InTargetForm;
  if (!servesFreeForm && staying.size() < 2) staying.push_back(member);
  if (servesFreeForm && links.kind != Links::Kind::Program && vouching.size() < 2) vouching.push_back(member);
  needsOwnForm = needsOwnForm || ((fate == Fate::InTargetForm || fate == Fate::Stays) && links.needsOwnForm);
  needsFixedCaller = needsFixedCaller || fate == Fate::NeedsFixedCaller;
  staysFixed = staysFixed || (fate == Fate::Stays && links.needsFixedCaller);
}

const Plan::Verdict& Plan::verdictOn(const std::string& key) {
  if (const Verdict* known = verdicts_.find(key)) return *known;
  // Most books depend on nothing, so their one trial is made before the others have to wait.
  for (const std::size_t member : index_.named(key).all) hopeOf(member);
  const std::scoped_lock lock(settling_);
  if (verdicts_.find(key) == nullptr) Settling(*this).run(key);
  return *verdicts_.find(key);
}

Neighbours::Reply Plan::tell(std::size_t asker, Neighbours::Question question, std::string_view book) {
  if (question != Neighbours::Question::WhyItMustStay) return verdictOn(bookKey(book)).says(asker, question, book);
  if (!index_.isCopied(asker, onlyIncludesBind(asker)) || suitsEveryCaller(asker)) return false;
  verdictOn(index_.keyOf(asker));
  const State& state = *states_.find(asker);
  if (state.fate != Fate::Stays || !portfolio_.members[asker].writable) return false;
  return Neighbours::Hindrance{state.whyItMustStay.empty() ? "it converts only while one of its copybooks does not"
                                                           : state.whyItMustStay};
}

}  // namespace cobfree
