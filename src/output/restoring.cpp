#include "compare/likeness.h"
#include "output/backups.h"

namespace cobfree {
namespace {

/// Where a member's text came from.
struct Lineage {
  std::string file;     ///< The backup of the last text that a person supplied.
  bool edited = false;  ///< The member is not what cobfree made of that.
  bool certain = true;  ///< Or else the texts had to tell, and a small edit may have passed.
};

/// A backup that is needed is gone, unreadable or changed.
struct BackupError : std::runtime_error {
  BackupError(std::string backup, const std::string& why) : std::runtime_error(why), file(std::move(backup)) {}
  std::string file;
};

/// Throws BackupError.
Bytes readBackup(const std::string& file) {
  try {
    return File::open(file).readAll();
  } catch (const std::system_error& error) {
    throw BackupError(file, error.code().message());
  }
}

/// Follows the history of a member back through every run of cobfree. Throws BackupError.
class Tracer {
 public:
  Tracer(const Backups::History& history, const Member& member)
      : history_(history), member_(member), unseen_(history.replacements.size()) {}

  /// `now` is what the member holds; null if it is gone.
  Lineage run(std::optional<std::string_view> now) {
    Lineage lineage;
    std::optional<std::string> file = now ? notedOriginalOf(digestOf(*now)) : std::nullopt;
    if (!file && now)
      file = lastFile(history_.files.size(), [&](const std::string& one) { return readBackup(one).view() == *now; });
    if (!file && now) {
      lineage.certain = false;
      file = unnotedOriginalOf(*now, history_.files.size());
    }
    lineage.edited = !file;
    lineage.file = file ? *file : lastSupplied(now);
    while (const std::optional<std::string> earlier = stepBack(lineage.file)) lineage.file = *earlier;
    return lineage;
  }

 private:
  template <typename Test>
  [[nodiscard]] std::optional<std::string> lastFile(std::size_t end, Test test) const {
    while (end-- > 0) {
      if (test(history_.files[end])) return history_.files[end];
    }
    return std::nullopt;
  }

  const std::string& take(std::size_t index) {
    const Backups::Replacement& one = history_.replacements[unseen_ = index];
    if (const Digest digest = digestOf(readBackup(one.file).view()); one.original && digest != *one.original)
      throw BackupError(one.file, "it was changed after it was saved");
    return one.file;
  }

  std::optional<std::string> notedOriginalOf(Digest result) {
    for (std::size_t index = unseen_; index-- > 0;) {
      if (history_.replacements[index].result == result) return take(index);
    }
    return std::nullopt;
  }

  /// Among the first `count` generations. Those that the log names were saved by a later release.
  [[nodiscard]] std::optional<std::string> unnotedOriginalOf(std::string_view result, std::size_t count) const {
    return lastFile(count, [&](const std::string& file) {
      const bool noted = std::ranges::count(history_.replacements, file, &Backups::Replacement::file) > 0;
      return !noted && isResultOf(result, readBackup(file).view(), member_);
    });
  }

  std::optional<std::string> stepBack(const std::string& file) {
    const Bytes text = readBackup(file);
    if (std::optional<std::string> noted = notedOriginalOf(digestOf(text.view()))) return noted;
    const auto generation = static_cast<std::size_t>(std::ranges::find(history_.files, file) - history_.files.begin());
    if (generation == 0 || !looksConverted(text.view(), member_)) return std::nullopt;
    unseen_ = 0;
    return unnotedOriginalOf(text.view(), generation);
  }

  /// Without a log, the newest generation need not be the last: the host may have gone back to an older text.
  std::string lastSupplied(std::optional<std::string_view> now) {
    if (unseen_ > 0) return take(unseen_ - 1);
    const auto distance = [&](const std::string& file) {
      return now ? distanceBetween(*now, readBackup(file).view(), member_) : 0;
    };
    return *std::ranges::min_element(history_.files.rbegin(), history_.files.rend(), {}, distance);
  }

  const Backups::History& history_;
  const Member& member_;
  std::size_t unseen_;  ///< The replacements before the one that was last followed.
};

class Restorer {
 public:
  Restorer(OutputTree& tree, Profile& profile, bool force)
      : tree_(tree),
        backups_(tree),
        profile_(profile),
        force_(force),
        portfolio_(walk({.sources = {tree.locate({})}, .inPlace = true}, profile)),
        books_(portfolio_) {}

  Restored run() && {
    const auto histories = backups_.histories([&](const std::string& file, const std::system_error& error) {
      result_.faults.emplace_back(printable(file),
                                  diagnose(Code::BadBackup, {}, printable(file), error.code().message()));
    });
    if (histories.empty() && result_.faults.empty())
      throw RunError(
          fmt::format("{} has no backups. Name the folder that --in-place was given", printable(tree_.locate({}))));
    for (std::size_t index = 0; index < portfolio_.members.size(); ++index)
      nodes_[portfolio_.members[index].path].now = &books_.linksOfMember(index);
    for (const auto& entry : histories) guarded(entry.first, [&] { plan(entry.first, entry.second); });
    link();
    holdBack();
    while (restoreSome(true) || restoreSome(false)) {
    }
    return std::move(result_);
  }

 private:
  struct Node;
  using Named = std::pair<const std::string, Node>;

  struct ByPath {
    bool operator()(const Named* a, const Named* b) const { return a->first < b->first; }
  };

  struct Node {
    const Links* now = nullptr;
    std::optional<Links> original;  ///< Set while it is to be restored, and afterwards.
    Lineage lineage;
    Digest held;
    bool done = false;
    std::set<Named*, ByPath> neighbours;  ///< Callers and books, before or after.

    [[nodiscard]] bool waits() const { return original && !done; }
    [[nodiscard]] const Links* planned() const { return original ? &*original : now; }
    [[nodiscard]] const Links* actual() const { return done ? planned() : now; }
  };

  void fault(const std::string& path, Diagnostic diagnostic) {
    result_.faults.emplace_back(printable(tree_.locate(path)), std::move(diagnostic));
    nodes_[path].original.reset();
  }

  void guarded(const std::string& path, const std::function<void()>& action) {
    try {
      action();
    } catch (const BackupError& error) {
      fault(path, diagnose(Code::BadBackup, {}, printable(error.file), error.what()));
    } catch (const std::system_error& error) {
      fault(path, diagnose(Code::WriteFailed, {}, error.what()));
    }
  }

  void plan(const std::string& path, const Backups::History& history) {
    using enum OutputTree::Occupant::Kind;
    const OutputTree::Occupant occupant = tree_.inspect(path);
    const bool isFile = occupant.kind != Nothing && occupant.kind != NotAFile;
    const Bytes now = isFile ? File::open(tree_.locate(path)).readAll() : Bytes();
    const Member member{
        .path = path, .file = tree_.locate(path), .settings = &profile_.settingsFor(path), .named = true};
    const Lineage lineage = Tracer(history, member).run(isFile ? std::optional(now.view()) : std::nullopt);
    const Bytes original = readBackup(lineage.file);
    if (isFile && original.view() == now.view()) {
      ++result_.alreadyOriginal;
    } else if (occupant.kind == NotAFile || (lineage.edited && !force_)) {
      fault(path, diagnose(Code::OutputConflict, {},
                           fmt::format("{}; its original is {}",
                                       isFile ? "it was edited or replaced after cobfree converted it"
                                              : "it is gone, or no file any more",
                                       printable(lineage.file))));
    } else {
      Node& node = nodes_[path];
      node.original = readLinks(original.view(), member, {.copied = true}).links;
      node.lineage = lineage;
      node.held = occupant.digest;
    }
  }

  void link() {
    std::map<std::string, std::vector<Named*>> byKey;
    for (Named& entry : nodes_) {
      const Links* links = entry.second.planned();
      if (links != nullptr && links->kind == Links::Kind::Book) byKey[bookKey(entry.first)].push_back(&entry);
    }
    for (Named& caller : nodes_) {
      if (caller.second.planned() == nullptr) continue;
      for (const Links* links : {caller.second.planned(), caller.second.now}) {
        for (const Links::Copy& copy : links == nullptr ? std::span<const Links::Copy>() : links->copies) {
          for (Named* book : byKey[bookKey(copy.name)]) {
            caller.second.neighbours.insert(book);
            book->second.neighbours.insert(&caller);
          }
        }
      }
    }
  }

  static bool misreads(const Links* caller, const std::string& bookPath, const Links* book) {
    if (caller == nullptr || book == nullptr || book->kind != Links::Kind::Book) return false;
    const std::string key = bookKey(bookPath);
    return std::ranges::any_of(caller->copies, [&](const Links::Copy& copy) {
      return !whyMisread(copy, *book).empty() && bookKey(copy.name) == key;
    });
  }

  /// Whether restoring `own` would part it from `other`, which has the links `others`, and fits it today.
  static bool wouldPart(const Named& own, const Named& other, const Links* others) {
    const auto clash = [&](const Links* mine) {
      return misreads(mine, other.first, others) || misreads(others, own.first, mine);
    };
    return &own != &other && clash(own.second.planned()) && !clash(own.second.now);
  }

  /// A member that stays keeps those that it cannot do without, and they theirs.
  void holdBack() {
    std::vector<Named*> staying;
    for (Named& entry : nodes_) {
      if (!entry.second.original) staying.push_back(&entry);
    }
    // What people supplied at different times need not fit together. The book stays if that is enough, else its caller.
    for (Named& book : nodes_) {
      for (Named* caller : book.second.neighbours) {
        const auto clash = [&](const Links* copying, const Links* copied) {
          return misreads(copying, book.first, copied);
        };
        if (!book.second.waits() || !caller->second.waits() || clash(caller->second.now, book.second.now) ||
            !clash(caller->second.planned(), book.second.planned()))
          continue;
        const auto [stays, other] =
            clash(caller->second.planned(), book.second.now) ? std::pair(caller, &book) : std::pair(&book, caller);
        fault(stays->first,
              diagnose(Code::CallerStays, {},
                       fmt::format("its original would not compile with that of {}", printable(other->first))));
        staying.push_back(stays);
      }
    }
    for (std::size_t at = 0; at < staying.size(); ++at) {
      const Named& stays = *staying[at];
      for (Named* other : stays.second.neighbours) {
        if (!other->second.waits() || !wouldPart(*other, stays, stays.second.now)) continue;
        fault(other->first, diagnose(Code::CallerStays, {},
                                     fmt::format("{} stays as it is, and the two would no longer compile together",
                                                 printable(stays.first))));
        staying.push_back(other);
      }
    }
  }

  /// With `safeOnly`, it restores those that fit their neighbours as they are now, so that the tree builds after each
  /// step. Without a directive, a caller and its book can only change together; then it takes the first.
  bool restoreSome(bool safeOnly) {
    bool any = false;
    for (Named& entry : nodes_) {
      const auto parts = [&](const Named* other) { return wouldPart(entry, *other, other->second.actual()); };
      if (!entry.second.waits() || (safeOnly && std::ranges::any_of(entry.second.neighbours, parts))) continue;
      guarded(entry.first, [&] { restore(entry.first, entry.second); });
      if (!entry.second.done) holdBack();
      any = true;
      if (!safeOnly) break;
    }
    return any;
  }

  void restore(const std::string& path, Node& node) {
    const Bytes original = readBackup(node.lineage.file);
    if (node.held == Digest()) {
      tree_.writeOutput(path, digestOf(original.view()),
                        {original.view(), File::open(node.lineage.file).status().mode});
    } else {
      const Bytes now = File::open(tree_.locate(path)).readAll();
      if (node.lineage.edited || !node.lineage.certain || digestOf(now.view()) != node.held)
        BackupStore(tree_, "undone").keep(path, now.view());
      backups_.replace(path, now.view(), original.view(), false);
    }
    node.done = true;
    ++result_.restored;
    result_.undone += node.lineage.edited && node.held != Digest() ? 1 : 0;
  }

  OutputTree& tree_;
  Backups backups_;
  Profile& profile_;
  bool force_;
  Portfolio portfolio_;
  BookIndex books_;
  std::map<std::string, Node> nodes_;
  Restored result_;
};

}  // namespace

Restored restoreOriginals(const std::string& folder, Profile& profile, bool force, Disk& disk) {
  if (!statusOf(below(folder, kStateFolder)))
    throw RunError(fmt::format("{} has no backups. Name the folder that --in-place was given", printable(folder)));
  OutputTree tree(folder, disk, OutputTree::Use::InPlace);
  Restored result = Restorer(tree, profile, force).run();
  tree.finish();
  return result;
}

}  // namespace cobfree
