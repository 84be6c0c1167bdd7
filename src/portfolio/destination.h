#pragma once

#include <functional>
#include <memory>

#include "member/conversion.h"
#include "portfolio/walk.h"

namespace cobfree {

/// What a member asked of its neighbours, and was told.
struct Answer {
  Neighbours::Question question;
  std::string book;
  std::string text;

  bool operator==(const Answer&) const = default;
};

/// All that a later run must know of a member's conversion in order to spare it.
struct Record {
  Outcome outcome;
  std::vector<Answer> answers;
};

/// How a member's output compares with the last run's.
enum class Change : std::uint8_t { None, New, Changed };

struct MemberResult {
  Outcome outcome;
  Change change = Change::None;
  bool written = false;
};

/// What is left to say when all members are done.
struct Closing {
  bool hadEarlierRun = false;
  std::vector<std::string> gone;  ///< Outputs whose source has gone since the last run.
  std::size_t pruned = 0;
  std::vector<std::pair<std::string, Diagnostic>> diagnostics;  ///< Each with the file that it is about.
};

/// A member that has been through conversion.
struct Delivery {
  std::size_t index = 0;
  const Content& content;
  const Conversion& conversion;
  std::vector<Answer> answers;

  [[nodiscard]] std::string_view bytes() const {
    return (conversion.converted() ? conversion.bytes : content.bytes).view();
  }
};

/// Where results go. This one writes nothing. Calls for different members may come from several threads.
class Destination {
 public:
  using StillHolds = std::function<bool(const Record&)>;

  virtual ~Destination() = default;

  /// The record of an earlier run whose work on the member stands, provided that `stillHolds` says so; else null.
  virtual const Record* reusable(std::size_t /*index*/, const Content& /*content*/, const StillHolds& /*stillHolds*/) {
    return nullptr;
  }
  /// Adds to the diagnostics of `result` if that fails.
  virtual void deliver(const Delivery& /*delivery*/, MemberResult& /*result*/) {}
  virtual Closing close() { return {}; }
};

}  // namespace cobfree
