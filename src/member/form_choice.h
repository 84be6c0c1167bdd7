#pragma once

#include "member/rewrite/neighbours.h"
#include "profile/settings.h"

namespace cobfree {

enum class ResultForm : std::uint8_t { Free, Dual, Fixed, AsItIs };
constexpr std::size_t kResultFormCount = 4;
std::string_view nameOf(ResultForm form);

/// Why a member does not get the form that the run asks for. The cause may lie in a member that is compiled with it.
enum class FormReason : std::uint8_t { None, Precompiler, MissingPeriod, Profile };
constexpr std::size_t kFormReasonCount = 4;
std::string_view nameOf(FormReason reason);
/// In words that follow "it needs dual form, since".
std::string_view explain(FormReason reason);

struct FormChoice {
  ResultForm form = ResultForm::Free;
  FormReason reason = FormReason::None;

  auto operator<=>(const FormChoice&) const = default;  // NOLINT(modernize-use-nullptr)
};

/// What in a member's own text depends on the columns of a card.
struct ColumnUses {
  bool precompiled = false;   ///< It has an EXEC block, a statement of IDMS, `-INC` or `++INCLUDE`.
  bool restsOnAreaA = false;  ///< A compiler may supply a period before a word in area A, or skip what follows one.

  bool operator==(const ColumnUses&) const = default;
};

/// The freest form in which the member's build still works. A program is compiled as one text with all its copybooks,
/// so what one of them needs holds for its callers and for their copybooks. `target.form` only passes from a caller to
/// its copybooks.
FormChoice chooseForm(Direction direction, const Settings& settings, ColumnUses own, Neighbours& neighbours);

}  // namespace cobfree
