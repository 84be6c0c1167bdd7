#pragma once

#include <functional>

#include "portfolio/destination.h"

namespace cobfree {

/// Sees each member while it is in memory. Calls for different members may come from several threads.
class Observer {
 public:
  virtual ~Observer() = default;
  virtual InOrder observe(const Delivery& delivery, const MemberResult& result) = 0;
  /// As for a destination. If nobody needs the text and the records still hold, `reuse` is called in place of
  /// `observe`.
  virtual Recall recall(std::size_t /*index*/) { return {.needsText = true}; }
  virtual InOrder reuse(std::size_t /*index*/) { return {}; }
};

struct BatchResult {
  std::vector<MemberResult> members;  ///< One for each of the portfolio's, selected or not.
  Closing closing;
  std::unique_ptr<Library> library = nullptr;  ///< It refers to the run's portfolio and options.
};

/// Takes the selected members through conversion to `destination`, in parallel. Only the members in flight are in
/// memory, and a large one is in flight alone. A member that cannot be written is marked so in `portfolio`.
BatchResult runBatch(Portfolio& portfolio, const ConversionOptions& options, Destination& destination,
                     const std::vector<Observer*>& observers = {}, const std::function<void()>& onMemberDone = {});

}  // namespace cobfree
