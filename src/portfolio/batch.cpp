#include "portfolio/batch.h"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>

#include <system_error>

namespace cobfree {
namespace {

/// Passes a member's questions to the library, and remembers the answers for the next run.
class Recording : public Neighbours {
 public:
  Recording(Library& library, std::size_t index, bool firstPass)
      : library_(library), index_(index), firstPass_(firstPass) {}

  bool ask(Question question, std::string_view book) override {
    // Whether anything copies a member is known for free once all the others have been read.
    if (question == Question::Copied && firstPass_) {
      postponed_ = true;
      return false;
    }
    const auto known =
        std::ranges::find_if(answers_, [&](const Answer& one) { return one.question == question && one.book == book; });
    if (known != answers_.end()) return known->yes;
    return answers_.emplace_back(Answer{question, std::string(book), library_.answer(index_, question, book)}).yes;
  }

  [[nodiscard]] bool postponed() const { return postponed_; }
  std::vector<Answer> takeAnswers() { return std::move(answers_); }

 private:
  Library& library_;
  std::size_t index_;
  bool firstPass_;
  bool postponed_ = false;
  std::vector<Answer> answers_;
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
        results_(portfolio.members.size()),
        done_(portfolio.members.size()) {}

  BatchResult run() && {
    for (const bool firstPass : {true, false}) {
      std::vector<std::size_t> pending;
      for (std::size_t index = 0; index < done_.size(); ++index) {
        if (portfolio_.members[index].selected && done_[index] == 0) pending.push_back(index);
      }
      if (observers_.empty()) {
        // Each thread gets a stretch of its own, and so folders of its own, whose locks nobody contends for.
        tbb::parallel_for(std::size_t{0}, pending.size(), [&](std::size_t at) { process(pending[at], firstPass); });
      } else {
        runInOrder(pending, firstPass);
      }
    }
    return {std::move(results_), destination_.close()};
  }

 private:
  using Leftovers = std::vector<Observer::InOrder>;

  void runInOrder(const std::vector<std::size_t>& pending, bool firstPass) {
    std::size_t next = 0;
    const auto pick = [&](tbb::flow_control& flow) -> std::size_t {
      if (next < pending.size()) return pending[next++];
      flow.stop();
      return 0;
    };
    const auto finish = [](const Leftovers& leftovers) {
      for (const Observer::InOrder& leftover : leftovers) leftover();
    };
    tbb::parallel_pipeline(
        4 * static_cast<std::size_t>(tbb::this_task_arena::max_concurrency()),
        tbb::make_filter<void, std::size_t>(tbb::filter_mode::serial_in_order, pick) &
            tbb::make_filter<std::size_t, Leftovers>(tbb::filter_mode::parallel,
                                                     [&](std::size_t index) { return process(index, firstPass); }) &
            tbb::make_filter<Leftovers, void>(tbb::filter_mode::serial_in_order, finish));
  }

  bool reuse(std::size_t index, const Content& content, Recording& neighbours) {
    const Record* entry = destination_.reusable(index, content, [&](const Record& earlier) {
      return std::ranges::all_of(
                 earlier.answers,
                 [&](const Answer& one) { return neighbours.ask(one.question, one.book) == one.yes; }) &&
             !neighbours.postponed();
    });
    if (entry == nullptr) return false;
    results_[index].outcome = entry->outcome;
    if (!portfolio_.members[index].excluded) library_.note(index, entry->links);
    return true;
  }

  Leftovers process(std::size_t index, bool firstPass) {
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
    Recording checking(library_, index, firstPass);
    if (!observers_.empty() || !member->hasContent || !reuse(index, content, checking)) {
      if (checking.postponed()) return {};
      Recording neighbours(library_, index, firstPass);
      const Conversion conversion = convert(content, *member, neighbours, options_);
      if (neighbours.postponed()) return {};
      const Delivery delivery{index, content, conversion, neighbours.takeAnswers(), linksOf(conversion.intake)};
      if (member->hasContent && !member->excluded) library_.note(index, delivery.links);
      results_[index].outcome = conversion.outcome;
      if (member->hasContent) destination_.deliver(delivery, results_[index]);
      for (Observer* observer : observers_) {
        if (Observer::InOrder leftover = observer->observe(delivery, results_[index]))
          leftovers.push_back(std::move(leftover));
      }
    }
    done_[index] = 1;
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
  std::vector<char> done_;
};

}  // namespace

BatchResult runBatch(const Portfolio& portfolio, const ConversionOptions& options, Library& library,
                     Destination& destination, const std::vector<Observer*>& observers,
                     const std::function<void()>& onMemberDone) {
  return Batch(portfolio, options, library, destination, observers, onMemberDone).run();
}

}  // namespace cobfree
