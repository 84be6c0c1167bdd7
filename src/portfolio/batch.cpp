#include "portfolio/batch.h"

#include <system_error>

#include "system/parallel.h"

namespace cobfree {
namespace {

/// Passes a member's questions to the library, and remembers the answers for the next run.
class Recording : public Neighbours {
 public:
  Recording(Library& library, std::size_t index) : library_(library), index_(index) {}

  std::string tell(Question question, std::string_view name) override {
    const auto [entry, added] = answers_.try_emplace({question, std::string(name)});
    if (added) entry->second = library_.tell(index_, question, name);
    return entry->second;
  }

  [[nodiscard]] std::vector<Answer> answers() const {
    std::vector<Answer> all;
    all.reserve(answers_.size());
    for (const auto& [asked, text] : answers_) all.push_back({asked.first, asked.second, text});
    return all;
  }

 private:
  Library& library_;
  std::size_t index_;
  std::map<std::pair<Question, std::string>, std::string> answers_;
};

class Batch {
 public:
  Batch(const Portfolio& portfolio, const ConversionOptions& options, Library& library, Destination& destination,
        const std::vector<Observer*>& observers, const std::function<void()>& onMemberDone)
      : portfolio_(portfolio),
        options_(options),
        library_(library),
        destination_(destination),
        observers_(observers),
        onMemberDone_(onMemberDone),
        results_(portfolio.members.size()) {}

  BatchResult run() && {
    std::vector<std::size_t> pending;
    for (std::size_t index = 0; index < results_.size(); ++index) {
      if (portfolio_.members[index].selected) pending.push_back(index);
    }
    if (observers_.empty()) {
      forEachInParallel(pending.size(), [&](std::size_t at) { process(pending[at]); });
    } else {
      forEachInOrder(pending.size(), [&](std::size_t at) {
        return [leftovers = process(pending[at])] {
          for (const Observer::InOrder& leftover : leftovers) leftover();
        };
      });
    }
    return {std::move(results_), destination_.close()};
  }

 private:
  using Leftovers = std::vector<Observer::InOrder>;

  bool reuse(std::size_t index, const Content& content) {
    const Record* record = destination_.reusable(index, content, [&](const Record& earlier) {
      return std::ranges::all_of(
          earlier.answers, [&](const Answer& one) { return library_.tell(index, one.question, one.book) == one.text; });
    });
    if (record != nullptr) results_[index].outcome = record->outcome;
    return record != nullptr;
  }

  Leftovers process(std::size_t index) {
    const Member* member = &portfolio_.members[index];
    Content content;
    Member unreadable;
    try {
      if (member->hasContent) content = load(*member);
    } catch (const std::system_error& error) {
      unreadable = *member;
      unreadable.hasContent = false;
      unreadable.found.add(diagnose(Code::Unreadable, {}, error.code().message()));
      member = &unreadable;
    }
    Leftovers leftovers;
    if (!observers_.empty() || !member->hasContent || !reuse(index, content)) {
      Recording neighbours(library_, index);
      const Conversion conversion = convert(content, *member, neighbours, options_);
      const Delivery delivery{index, content, conversion, neighbours.answers()};
      results_[index].outcome = conversion.outcome;
      if (member->hasContent) destination_.deliver(delivery, results_[index]);
      for (Observer* observer : observers_) {
        if (Observer::InOrder leftover = observer->observe(delivery, results_[index]))
          leftovers.push_back(std::move(leftover));
      }
    }
    if (onMemberDone_) onMemberDone_();
    return leftovers;
  }

  const Portfolio& portfolio_;
  const ConversionOptions& options_;
  Library& library_;
  Destination& destination_;
  const std::vector<Observer*>& observers_;
  const std::function<void()>& onMemberDone_;
  std::vector<MemberResult> results_;
};

}  // namespace

BatchResult runBatch(const Portfolio& portfolio, const ConversionOptions& options, Library& library,
                     Destination& destination, const std::vector<Observer*>& observers,
                     const std::function<void()>& onMemberDone) {
  return Batch(portfolio, options, library, destination, observers, onMemberDone).run();
}

}  // namespace cobfree
