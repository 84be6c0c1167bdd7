#include "cli/comparison.h"

namespace cobfree {
namespace {

using Verdict = Comparison::Verdict;

/// Reads the converted text into the encoding that the original is held in. The profile's `source` keys describe the
/// original only.
std::optional<Source> readConverted(std::string_view bytes, const Source& original, const Settings& settings,
                                    Diagnostics& diagnostics) {
  Settings own;
  TextOptions& text = own.text;
  text = {.columns = settings.resultColumns(),
          .tabWidth = original.reading.storage.tabWidth,
          .targetEncoding = original.text.encoding};
  const DetectedEncoding detected = detectEncoding(bytes, nullptr);
  if (detected.guessed) {
    const bool ebcdic = detected.encoding->family == Encoding::Family::Ebcdic;
    const Encoding* expected = ebcdic && settings.text.targetEncoding == nullptr ? original.text.storage.encoding
                                                                                 : original.text.resultEncoding;
    if (expected->charset != Charset::Utf8 && expected->family != Encoding::Family::Other) text.encoding = expected;
  }
  // Only the form is left open. A text that needs a wider margin than the original's compiler had does not build.
  own.format = settings.format;
  own.format.prefix = Prefix::None;
  own.format.rightMargin = settings.islandMargin();
  own.format.vendorComments = original.reading.vendorComments;
  own.format.form = std::nullopt;
  std::optional<Text> decoded = decodeAsStored(bytes, text, diagnostics);
  if (!decoded) return std::nullopt;
  Choice choice = chooseReading({.bytes = bytes, .settings = own, .isResult = true}, std::move(*decoded));
  diagnostics.add(choice.diagnostics);
  if (diagnostics.failed()) return std::nullopt;
  return std::move(choice.source);
}

bool startsUnannounced(const Source& original, const Source& converted, const Settings& settings) {
  return original.reading.form != Form::Free && !whyUnannounced(converted, settings).empty();
}

class TreeComparer {
 public:
  TreeComparer(const Portfolio& originals, const Portfolio& results, bool singlePair)
      : originals_(originals),
        results_(results),
        singlePair_(singlePair),
        library_(originals, options_),
        books_(results) {}

  Comparison compareMember(const MemberPair& pair) {
    const Member* result = pair.now;
    Comparison comparison;
    if (pair.old == nullptr) {
      comparison.verdict = Verdict::Missing;
      comparison.converted = result->shownName();
      comparison.ofConverted.add(diagnose(Code::MissingMember, {}, "the original side"));
      return comparison;
    }
    const Member& member = *pair.old;
    comparison.original = member.shownName();
    if ((member.excluded && (result == nullptr || !member.hasContent || !result->hasContent)) ||
        (!member.hasContent && !member.found.failed()))
      return comparison;
    if (result == nullptr || !member.hasContent || !result->hasContent) {
      comparison.verdict = result == nullptr && member.hasContent ? Verdict::Missing : Verdict::Unreadable;
      comparison.ofOriginal.add(member.hasContent ? diagnose(Code::MissingMember, {}, "the converted side")
                                                  : *member.found.begin());
      return comparison;
    }
    comparison.converted = result->shownName();
    try {
      comparison.verdict = compareContents(originals_.indexOf(member), *result, comparison);
    } catch (const std::system_error& error) {
      comparison.verdict = Verdict::Unreadable;
      comparison.ofOriginal.add(
          diagnose(Code::Unreadable, {}, fmt::format("{} (or {})", error.code().message(), comparison.converted)));
    }
    return comparison;
  }

  Opinions askCompiler(const CompilerOptions& compiler) {
    const auto texts = [&](std::size_t index, const std::function<void(const TextPair&)>& use) {
      const Member& member = originals_.members[index];
      const Member* result = resultOf(index);
      const Content before = load(member);
      const Content after = result != nullptr && result->hasContent && !member.excluded ? load(*result) : Content();
      if (after.bytes.size() == 0 || after.bytes.view() == before.bytes.view()) return use({before.bytes.view()});
      const DetectedMember detected = detect(index, before);
      if (!detected.source || detected.diagnostics.failed()) return use({before.bytes.view()});
      Diagnostics ignored;
      const std::optional<Source> converted =
          readConverted(after.bytes.view(), *detected.source, *member.settings, ignored);
      use({before.bytes.view(), &*detected.source, converted ? &*converted : nullptr});
    };
    Cache none;
    return crossCheck(compiler, originals_, library_.index(), texts, none);
  }

 private:
  [[nodiscard]] const Member* resultOf(std::size_t index) const {
    if (originals_.members[index].outside) return nullptr;
    return singlePair_ ? results_.members.data() : results_.find(originals_.members[index].path);
  }

  DetectedMember detect(std::size_t index, const Content& content) {
    return detectMember(content.bytes.view(), originals_.members[index], library_.neighboursOf(index),
                        library_.index().decisionOn(index));
  }

  bool publishes(std::size_t index) {
    return publishes_.get(index, [&] {
      const Member& member = originals_.members[index];
      const Content content = member.hasContent ? load(member) : Content();
      const DetectedMember detected = detect(index, content);
      return detected.source && publishesNames(*detected.source);
    });
  }

  /// A book without a directive is read in the form of its caller. This finds a COPY that reads its book in another
  /// form than it has, and did not in the original member `before`.
  std::optional<Difference> findStranded(std::size_t before, const Member& result, const Source& converted) {
    std::optional<std::set<std::string>> alreadyWrong;
    for (const auto& [statement, copy, fault] : books_.misreadingsIn(results_.indexOf(result), converted)) {
      if (!alreadyWrong) {
        alreadyWrong.emplace();
        for (const Links::Copy& old : library_.index().linksOfMember(before).copies) {
          if (!library_.index().faultOf(before, old).empty()) alreadyWrong->insert(bookKey(old.name));
        }
      }
      if (alreadyWrong->contains(bookKey(copy.name))) continue;
      return Difference{Code::CompilerTrap,
                        fmt::format("{} {}", printable(copy.name), fault),
                        {},
                        converted.locateLogical(statement->firstLine, statement->offset)};
    }
    return std::nullopt;
  }

  /// A member that stayed as it was must still be able to read its books.
  Verdict judgeUntouched(std::size_t index, const Member& result, const DetectedMember& detected,
                         Comparison& comparison) {
    const bool flagged = originals_.members[index].settings->directive == DirectiveStyle::None && detected.source &&
                         fitsFreeForm(*detected.source);
    std::optional<Difference> stranded =
        detected.source && !flagged ? findStranded(index, result, *detected.source) : std::nullopt;
    if (!stranded) return detected.isCobol ? Verdict::Same : Verdict::Skipped;
    comparison.differences.push_back(std::move(*stranded));
    return Verdict::Differs;
  }

  Verdict compareContents(std::size_t index, const Member& result, Comparison& comparison) {
    const Member& member = originals_.members[index];
    const Content before = load(member);
    const Content after = load(result);
    if (member.excluded) {
      // It is not compared, but it is a part of the tree that must build.
      const bool stranded = before.bytes.view() == after.bytes.view() &&
                            !library_.index().linksOfMember(index).copies.empty() &&
                            judgeUntouched(index, result, detect(index, before), comparison) == Verdict::Differs;
      return stranded ? Verdict::Differs : Verdict::Skipped;
    }
    if ((before.tooLarge || after.tooLarge) && !startsAsCobol(before.bytes.view(), member)) {
      if (File::open(member.file).digest() == File::open(result.file).digest()) return Verdict::Skipped;
      comparison.ofOriginal.add(diagnose(Code::FileDiffers, {}));
      return Verdict::Differs;
    }
    if (before.tooLarge || after.tooLarge) {
      comparison.ofOriginal.add(diagnose(Code::LimitExceeded, {}, "a file is larger than 256 MiB"));
      return Verdict::Unreadable;
    }
    const DetectedMember detected = detect(index, before);
    if (before.bytes.view() == after.bytes.view())
      return detected.isCobol ? judgeUntouched(index, result, detected, comparison) : Verdict::Skipped;
    if (!detected.isCobol) {
      comparison.ofOriginal.add(diagnose(Code::FileDiffers, {}));
      return Verdict::Differs;
    }
    if (detected.diagnostics.failed() || !detected.source) {
      comparison.ofOriginal.add(*detected.diagnostics.first(Severity::Error));
      return Verdict::Unreadable;
    }
    Diagnostics reading;
    const std::optional<Source> converted =
        readConverted(after.bytes.view(), *detected.source, *member.settings, reading);
    if (!converted) {
      comparison.ofConverted.add(*reading.first(Severity::Error));
      return Verdict::Differs;
    }
    std::vector<Difference>& differences = comparison.differences;
    std::optional<Surroundings> around;
    differences =
        compare(*detected.source, *converted, *member.settings, Standard::Edited, [&]() -> const Surroundings& {
          return around ? *around : around.emplace(surroundingsOf(library_.index(), index, [&](std::size_t other) {
            return publishes(other);
          }));
        });
    const auto addTrap = [&](Difference trap) {
      const bool changed = !differences.empty() && differences[0].code == Code::ProgramDiffers;
      differences.insert(differences.begin() + (changed ? 1 : 0), std::move(trap));
    };

    if (auto stranded = findStranded(index, result, *converted)) addTrap(std::move(*stranded));
    if (startsUnannounced(*detected.source, *converted, *member.settings)) {
      addTrap({Code::CompilerTrap,
               "it reads line 1 as fixed form, so the SOURCE directive must come first, in column 8; if the "
               "build passes a flag, set target.directive: none",
               {},
               converted->locate(0)});
    }
    if (differences.empty()) return Verdict::Same;
    if (differences[0].code == Code::CommentLost || differences[0].code == Code::IdLost) return Verdict::LostRemarks;
    differences.resize(1, differences[0]);
    return Verdict::Differs;
  }

  const Portfolio& originals_;
  const Portfolio& results_;
  bool singlePair_;
  ConversionOptions options_;
  Library library_;
  BookIndex books_;  ///< Of the results.
  Memo<std::size_t, bool> publishes_;
};

}  // namespace

Surroundings surroundingsOf(BookIndex& books, std::size_t index, const std::function<bool(std::size_t)>& publishes) {
  std::set<std::string> operands;
  std::set<std::string> seenAbove;
  std::vector<std::size_t> members{index};
  for (std::size_t at = 0; at < members.size(); ++at) {
    if (at > 0)
      operands.insert(books.linksOfMember(members[at]).operands.begin(),
                      books.linksOfMember(members[at]).operands.end());
    if (!books.isCopied(members[at]) || !seenAbove.insert(books.keyOf(members[at])).second) continue;
    for (const BookIndex::Call& call : books.callsOf(books.keyOf(members[at]))) members.push_back(call.caller);
  }
  std::set<std::string> seenBelow;
  for (std::size_t at = 0; at < members.size(); ++at) {
    const Links& links = books.linksOfMember(members[at]);
    if (links.replaces && members[at] != index) operands.insert(links.operands.begin(), links.operands.end());
    for (const Links::Copy& copy : links.copies) {
      if (seenBelow.insert(bookKey(copy.name)).second)
        std::ranges::copy(books.named(bookKey(copy.name)).books, std::back_inserter(members));
    }
  }
  return {std::move(operands),
          std::ranges::any_of(members, [&](std::size_t other) { return other != index && publishes(other); })};
}

TreeComparison compareTrees(const Portfolio& originals, const Portfolio& results, bool singlePair,
                            const std::optional<CompilerOptions>& compiler) {
  TreeComparer comparer(originals, results, singlePair);
  TreeComparison tree;
  if (compiler) tree.opinions = comparer.askCompiler(*compiler);
  std::vector<MemberPair> pairs = pairTrees(originals, results, singlePair);
  std::erase_if(pairs, [](const MemberPair& pair) { return pair.old == nullptr && pair.now->excluded; });
  std::stable_partition(pairs.begin(), pairs.end(), [](const MemberPair& pair) { return pair.old != nullptr; });
  tree.members.resize(pairs.size());
  forEachMember({pairs.size(), [&](std::size_t at) { return pairs[at].size(); }}, [&](std::size_t at) {
    Comparison& comparison = tree.members[at] = comparer.compareMember(pairs[at]);
    const auto opinion = pairs[at].old == nullptr ? tree.opinions.end() : tree.opinions.find(pairs[at].old->path);
    if (opinion != tree.opinions.end()) {
      comparison.ofOriginal.add(opinion->second);
      if (opinion->second.failed()) comparison.verdict = Verdict::Differs;
    }
    return InOrder();
  });
  return tree;
}

}  // namespace cobfree
