#include "comparison/comparison.h"

#include <system_error>

#include "comparison/book_forms.h"
#include "format/margins.h"
#include "reading/encodings.h"
#include "reading/storage.h"
#include "syntax/outside_names.h"
#include "system/parallel.h"
#include "verify/traps.h"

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
        books_(library_.index(), results) {}

  Comparison compareMember(std::size_t index) {
    const Member* result = resultOf(index);
    const Member& member = originals_.members[index];
    Comparison comparison;
    comparison.original = member.shownName();
    if (member.outside || (member.excluded && (result == nullptr || !member.hasContent || !result->hasContent)) ||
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
      comparison.verdict = compareContents(index, *result, comparison);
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
      NeighboursIn neighbours(library_, index);
      const Intake intake = takeIn(before.bytes.view(), member, neighbours);
      if (!intake.source || intake.diagnostics.failed()) return use({before.bytes.view()});
      Diagnostics ignored;
      const std::optional<Source> converted =
          readConverted(after.bytes.view(), *intake.source, *member.settings, ignored);
      use({before.bytes.view(), &*intake.source, converted ? &*converted : nullptr});
    };
    Precedents none;
    return crossCheck(compiler, originals_, library_.index(), texts, none);
  }

 private:
  [[nodiscard]] const Member* resultOf(std::size_t index) const {
    if (originals_.members[index].outside) return nullptr;
    return singlePair_ ? results_.members.data() : results_.find(originals_.members[index].path);
  }

  [[nodiscard]] std::size_t numberOf(const Member& result) const {
    return static_cast<std::size_t>(&result - results_.members.data());
  }

  bool publishes(std::size_t index) {
    return publishes_.get(index, [&] {
      const Member& member = originals_.members[index];
      const Content content = member.hasContent ? load(member) : Content();
      NeighboursIn neighbours(library_, index);
      const Intake intake = takeIn(content.bytes.view(), member, neighbours);
      return intake.source && publishesNames(*intake.source);
    });
  }

  /// A member that stayed as it was must still be able to read its books.
  Verdict judgeUntouched(std::size_t index, const Member& result, const Intake& intake, Comparison& comparison) {
    const bool flagged = originals_.members[index].settings->directive == DirectiveStyle::None && intake.source &&
                         fitsFreeForm(*intake.source);
    std::optional<Difference> stranded =
        intake.source && !flagged ? books_.findStranded(index, numberOf(result), *intake.source) : std::nullopt;
    if (!stranded) return intake.isCobol ? Verdict::Same : Verdict::Skipped;
    comparison.differences.push_back(std::move(*stranded));
    return Verdict::Differs;
  }

  Verdict compareContents(std::size_t index, const Member& result, Comparison& comparison) {
    const Member& member = originals_.members[index];
    const Content before = load(member);
    const Content after = load(result);
    if (member.excluded) {
      // It is not compared, but it is a part of the tree that must build.
      NeighboursIn neighbours(library_, index);
      const bool stranded =
          before.bytes.view() == after.bytes.view() && !library_.index().linksOfMember(index).copies.empty() &&
          judgeUntouched(index, result, takeIn(before.bytes.view(), member, neighbours), comparison) ==
              Verdict::Differs;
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
    NeighboursIn neighbours(library_, index);
    const Intake intake = takeIn(before.bytes.view(), member, neighbours);
    if (before.bytes.view() == after.bytes.view())
      return intake.isCobol ? judgeUntouched(index, result, intake, comparison) : Verdict::Skipped;
    if (!intake.isCobol) {
      comparison.ofOriginal.add(diagnose(Code::FileDiffers, {}));
      return Verdict::Differs;
    }
    if (intake.diagnostics.failed() || !intake.source) {
      comparison.ofOriginal.add(*intake.diagnostics.first(Severity::Error));
      return Verdict::Unreadable;
    }
    Diagnostics reading;
    const std::optional<Source> converted =
        readConverted(after.bytes.view(), *intake.source, *member.settings, reading);
    if (!converted) {
      comparison.ofConverted.add(*reading.first(Severity::Error));
      return Verdict::Differs;
    }
    std::vector<Difference>& differences = comparison.differences;
    std::optional<Surroundings> around;
    differences = compare(*intake.source, *converted, *member.settings, Standard::Edited, [&]() -> const Surroundings& {
      return around ? *around : around.emplace(surroundingsOf(library_.index(), index, [&](std::size_t other) {
        return publishes(other);
      }));
    });
    const auto addTrap = [&](Difference trap) {
      const bool changed = !differences.empty() && differences[0].code == Code::ProgramDiffers;
      differences.insert(differences.begin() + (changed ? 1 : 0), std::move(trap));
    };

    if (auto stranded = books_.findStranded(index, numberOf(result), *converted)) addTrap(std::move(*stranded));
    if (startsUnannounced(*intake.source, *converted, *member.settings)) {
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
  BookForms books_;
  Memo<std::size_t, bool> publishes_;
};

}  // namespace

TreeComparison compareTrees(const Portfolio& originals, const Portfolio& results, bool singlePair,
                            const std::optional<CompilerOptions>& compiler) {
  TreeComparer comparer(originals, results, singlePair);
  TreeComparison tree;
  tree.members.resize(originals.members.size());
  forEachInParallel(originals.members.size(),
                    [&](std::size_t index) { tree.members[index] = comparer.compareMember(index); });
  if (compiler) tree.opinions = comparer.askCompiler(*compiler);
  for (const auto& [path, opinion] : tree.opinions) {
    Comparison& comparison = tree.members[static_cast<std::size_t>(originals.find(path) - originals.members.data())];
    comparison.ofOriginal.add(opinion);
    if (opinion.failed()) comparison.verdict = Verdict::Differs;
  }
  std::size_t next = 0;
  std::erase_if(tree.members, [&](const Comparison&) { return originals.members[next++].outside; });
  for (const Member& result : results.members) {
    if (singlePair || result.excluded || originals.find(result.path) != nullptr) continue;
    Comparison& extra = tree.members.emplace_back();
    extra.verdict = Verdict::Missing;
    extra.converted = result.shownName();
    extra.ofConverted.add(diagnose(Code::MissingMember, {}, "the original side"));
  }
  return tree;
}

}  // namespace cobfree
