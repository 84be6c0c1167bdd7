#include "member/member.h"

namespace cobfree {

std::string Member::shownName() const { return printable(deck ? fmt::format("{}({})", file, fileNameOf(path)) : file); }

std::string_view nameOf(Status status) {
  constexpr std::array<std::string_view, kStatusCount> kNames{"converted", "unchanged", "skipped", "refused"};
  return kNames.at(static_cast<std::size_t>(status));
}

std::string_view nameOf(Count count) {
  constexpr std::array<std::string_view, kCountCount> kNames{"lines",    "literals_joined", "comment_entries",
                                                             "ids_kept", "ids_dropped",     "numbers_dropped",
                                                             "islands",  "changes"};
  return kNames.at(static_cast<std::size_t>(count));
}

std::string_view nameOf(ResultForm form) {
  constexpr std::array<std::string_view, kResultFormCount> kNames{"free", "dual", "fixed", "as-it-is"};
  return kNames.at(static_cast<std::size_t>(form));
}

std::string_view nameOf(FormReason reason) {
  constexpr std::array<std::string_view, kFormReasonCount> kNames{"none", "precompiler", "missing-period", "profile"};
  return kNames.at(static_cast<std::size_t>(reason));
}

std::string_view explain(FormReason reason) {
  constexpr std::array<std::string_view, kFormReasonCount> kWords{
      "the run asks for it", "a precompiler or a library system reads it",
      "it is compiled with text whose meaning rests on area A", "target.form says so for it or for a caller"};
  return kWords.at(static_cast<std::size_t>(reason));
}

FormChoice chooseForm(Direction direction, const Settings& settings, ColumnUses own, const Neighbours& neighbours) {
  using enum Neighbours::Question;
  if (direction != Direction::ToFree) return {direction == Direction::ToFixed ? ResultForm::Fixed : ResultForm::Dual};
  if ((own.precompiled && settings.execBlocks != ExecBlocks::Free) || neighbours.ask(PrecompilerNeedsCards)) {
    const bool stays = settings.execBlocks == ExecBlocks::Fixed;
    return {stays ? ResultForm::AsItIs : ResultForm::Dual, FormReason::Precompiler};
  }
  if (own.restsOnAreaA || neighbours.ask(CompiledWithAreas)) return {ResultForm::Dual, FormReason::MissingPeriod};
  if (settings.dualForm || neighbours.ask(CopiedInDualForm)) return {ResultForm::Dual, FormReason::Profile};
  return {};
}

}  // namespace cobfree
