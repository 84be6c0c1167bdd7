#pragma once

#include <functional>

#include "portfolio/destination.h"
#include "portfolio/library.h"

namespace cobfree {

/// Sees each member while it is in memory.
class Observer {
 public:
  /// What is left to do for a member, one member at a time and in the same order for any number of threads.
  using InOrder = std::function<void()>;

  virtual ~Observer() = default;
  /// Called from several threads.
  virtual InOrder observe(const Delivery& delivery, const MemberResult& result) = 0;
};

struct BatchResult {
  std::vector<MemberResult> members;  ///< One for each of the portfolio's, selected or not.
  Closing closing;
};

/// Takes the selected members through conversion to `destination`, in parallel. Only the members in flight are in
/// memory. Work of an earlier run is reused unless there are observers, who need to see it all.
BatchResult runBatch(const Portfolio& portfolio, const ConversionOptions& options, Library& library,
                     Destination& destination, const std::vector<Observer*>& observers = {},
                     const std::function<void()>& onMemberDone = {});

}  // namespace cobfree
