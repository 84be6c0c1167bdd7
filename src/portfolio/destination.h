#pragma once

#include <functional>
#include <memory>

#include "portfolio/conversion.h"
#include "portfolio/manifest.h"
#include "portfolio/walk.h"

namespace cobfree {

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
  Links links;

  [[nodiscard]] std::string_view bytes() const {
    return (conversion.converted() ? conversion.bytes : content.bytes).view();
  }
};

/// Where results go. This one writes nothing. Calls for different members may come from several threads.
class Destination {
 public:
  using StillHolds = std::function<bool(const ManifestEntry&)>;

  virtual ~Destination() = default;

  /// The entry of an earlier run whose work on the member stands, provided that `stillHolds` says so; else null.
  virtual const ManifestEntry* reusable(std::size_t /*index*/, const Content& /*content*/,
                                        const StillHolds& /*stillHolds*/) {
    return nullptr;
  }
  /// Adds to the diagnostics of `result` if that fails.
  virtual void deliver(const Delivery& /*delivery*/, MemberResult& /*result*/) {}
  virtual Closing close() { return {}; }
};

struct MirrorOptions {
  std::string folder;
  bool force = false;
  bool prune = false;
  bool checkOnly = false;  ///< Nothing is written; what would be is an error.
  /// With `--files-from`, the only paths that can be gone.
  std::optional<std::vector<std::string>> listedAbsent = std::nullopt;
};

/// `-o`: a folder that mirrors the portfolio.
std::unique_ptr<Destination> mirrorIn(const MirrorOptions& options, const Portfolio& portfolio,
                                      const ConversionOptions& conversion, Disk& disk);
/// `--in-place`.
std::unique_ptr<Destination> inPlace(const Portfolio& portfolio, bool backup, Disk& disk);
/// `--check` without `-o`: it is an error if a member would change.
std::unique_ptr<Destination> expectingNoChange();

}  // namespace cobfree
