#include "portfolio/batch.h"

#include <system_error>

#include "system/parallel.h"

namespace cobfree {
namespace {

/// Passes a member's questions to the library, and remembers the answers for the next run.
class Recording : public Neighbours {
 public:
  Recording(Library& library, std::size_t index) : library_(library), index_(index) {}

  Reply tell(Question question, std::string_view name) override {
    const auto [entry, added] = answers_.try_emplace({question, std::string(name)});
    if (added) entry->second = library_.tell(index_, question, name);
    return entry->second;
  }

  [[nodiscard]] Answers answers() const {
    Answers all;
    for (const auto& [asked, reply] : answers_) all.add({asked.first, asked.second, textOf(reply)});
    return all;
  }

  /// Whether a conversion on trial would have been told the same.
  [[nodiscard]] bool wasAsOnTrial() const {
    return std::ranges::all_of(answers_, [](const auto& entry) {
      const Question question = entry.first.first;
      if (question == Question::WhyItMustStay) return !std::holds_alternative<Hindrance>(entry.second);
      return !Plan::decides(question);
    });
  }

 private:
  Library& library_;
  std::size_t index_;
  std::map<std::pair<Question, std::string>, Reply> answers_;
};

class Batch {
 public:
  Batch(Portfolio& portfolio, const ConversionOptions& options, Destination& destination,
        const std::vector<Observer*>& observers, const std::function<void()>& onMemberDone)
      : portfolio_(portfolio),
        options_(options),
        library_(std::make_unique<Library>(portfolio, options)),
        destination_(destination),
        observers_(observers),
        onMemberDone_(onMemberDone),
        results_(portfolio.members.size()) {}

  BatchResult run() && {
    std::vector<std::vector<std::size_t>> waves = destination_.waves(*library_);
    const bool ordered = !waves.empty();
    if (!ordered) waves = freeWaves();
    bool planned = !ordered;
    for (std::vector<std::size_t>& wave : waves) {
      std::erase_if(wave, [&](std::size_t index) { return !portfolio_.members[index].selected; });
      // The sources are about to change under the library, so it must have seen all that it needs.
      if (!std::exchange(planned, true)) library_->settleAll();
      runWave(wave);
      if (ordered && markUnwritten(wave)) {
        library_ = std::make_unique<Library>(portfolio_, options_);
        planned = false;
      }
    }
    return {std::move(results_), destination_.close(), std::move(library_)};
  }

 private:
  using Leftovers = std::vector<Observer::InOrder>;

  /// Where the order is free, what an earlier run has done is set aside. Then the books go first, so that they need not
  /// be converted on trial for their callers.
  std::vector<std::vector<std::size_t>> freeWaves() {
    std::vector<std::vector<std::size_t>> waves(2);
    std::vector<char> done(results_.size());
    if (observers_.empty()) {
      forEachInParallel(done.size(), [&](std::size_t index) {
        done[index] = static_cast<char>(portfolio_.members[index].selected && reuse(index));
      });
    }
    recalled_ = observers_.empty();
    for (std::size_t index = 0; index < done.size(); ++index) {
      if (done[index] == 0) waves[recalled_ && library_->index().usesOf(index).copied ? 0 : 1].push_back(index);
    }
    return waves;
  }

  void runWave(const std::vector<std::size_t>& wave) {
    if (observers_.empty()) return forEachInParallel(wave.size(), [&](std::size_t at) { process(wave[at]); });
    forEachInOrder(wave.size(), [&](std::size_t at) {
      return [leftovers = process(wave[at])] {
        for (const Observer::InOrder& leftover : leftovers) {
          if (leftover) leftover();
        }
      };
    });
  }

  /// True if the plan had counted on one of them.
  bool markUnwritten(const std::vector<std::size_t>& wave) {
    bool any = false;
    for (const std::size_t index : wave) {
      if (results_[index].outcome.diagnostics.has(Code::WriteFailed))
        any = std::exchange(portfolio_.members[index].writable, false) || any;
    }
    return any;
  }

  /// The record that stands for the member, if nobody needs more; else null.
  const Record* recall(std::size_t index) {
    if (!portfolio_.members[index].stamp || !portfolio_.members[index].hasContent) return nullptr;
    std::vector<Recall> recalls{destination_.recall(index)};
    for (Observer* observer : observers_) recalls.push_back(observer->recall(index));
    if (std::ranges::any_of(recalls, &Recall::needsText)) return nullptr;
    const Record* record = nullptr;
    const auto holds = [&](const Answer& one) {
      return textOf(library_->tell(index, one.question, one.book)) == one.text;
    };
    for (const Recall& one : recalls) {
      if (one.record == nullptr || (record != nullptr && one.record->answers == record->answers)) continue;
      if (!one.certain && !one.record->answers.all(holds)) return nullptr;
      record = one.record;
    }
    if (record != nullptr && recalls[0].kept) results_[index].placement = Placement::Kept;
    return record;
  }

  std::optional<Leftovers> reuse(std::size_t index) {
    const Record* record = recall(index);
    if (record == nullptr) return std::nullopt;
    results_[index].outcome = record->outcome;
    Leftovers leftovers;
    for (Observer* observer : observers_) leftovers.push_back(observer->reuse(index));
    if (onMemberDone_) onMemberDone_();
    return leftovers;
  }

  Leftovers process(std::size_t index) {
    if (std::optional<Leftovers> reused = recalled_ ? std::nullopt : reuse(index)) return std::move(*reused);
    // The links of all members are read before this one is held in memory.
    library_->index().usesOf(index);
    Leftovers leftovers = convertWithinMemory(index);
    if (onMemberDone_) onMemberDone_();
    return leftovers;
  }

  /// When memory runs out, the member is tried alone, and then refused and passed through without being loaded.
  Leftovers convertWithinMemory(std::size_t index) {
    for (const std::size_t share : {portfolio_.members[index].size, kBytesInFlight}) {
      try {
        const Allowance::Share held(inFlight_, share);
        return convertOne(index, false);
      } catch (const std::bad_alloc&) {
        continue;
      }
    }
    return convertOne(index, true);
  }

  Leftovers convertOne(std::size_t index, bool startOnly) {
    const Member* member = &portfolio_.members[index];
    Content content;
    Member unreadable;
    try {
      if (member->hasContent) content = load(*member, startOnly);
    } catch (const std::system_error& error) {
      unreadable = *member;
      unreadable.hasContent = false;
      unreadable.found.add(diagnose(Code::Unreadable, {}, error.code().message()));
      member = &unreadable;
    }
    Recording neighbours(*library_, index);
    const Conversion conversion = convert(content, *member, neighbours, options_, library_->index().decisionOn(index));
    if (member->hasContent && !startOnly && library_->index().usesOf(index).copied && neighbours.wasAsOnTrial())
      library_->plan().spareTrial(index, conversion);
    const Delivery delivery{index, content, conversion, neighbours.answers()};
    MemberResult& result = results_[index];
    result.outcome = conversion.outcome;
    if (member->hasContent) destination_.deliver(delivery, result);
    if (result.outcome.diagnostics.has(Code::WriteFailed) || result.outcome.diagnostics.has(Code::OutputConflict))
      result.placement = Placement::NotWritten;
    if (conversion.converted() && result.outcome.diagnostics.has(Code::WriteFailed)) {
      result.outcome.status = Status::Refused;
      result.outcome.counts = {};
    }
    Leftovers leftovers;
    for (Observer* observer : observers_) leftovers.push_back(observer->observe(delivery, result));
    return leftovers;
  }

  Portfolio& portfolio_;
  const ConversionOptions& options_;
  std::unique_ptr<Library> library_;
  Destination& destination_;
  const std::vector<Observer*>& observers_;
  const std::function<void()>& onMemberDone_;
  std::vector<MemberResult> results_;
  bool recalled_ = false;  ///< All that could be reused has been.
  Allowance inFlight_{kBytesInFlight};
};

}  // namespace

BatchResult runBatch(Portfolio& portfolio, const ConversionOptions& options, Destination& destination,
                     const std::vector<Observer*>& observers, const std::function<void()>& onMemberDone) {
  return Batch(portfolio, options, destination, observers, onMemberDone).run();
}

}  // namespace cobfree
