#pragma once

#include "portfolio/compiler/judgement.h"
#include "portfolio/library.h"

namespace cobfree {

/// Each member that was checked, by path: no diagnostic if the compiler agrees.
using Opinions = std::map<std::string, Diagnostics, std::less<>>;

/// The two texts of a member.
struct TextPair {
  std::string_view originalBytes;
  const Source* original = nullptr;
  const Source* converted = nullptr;  ///< Null if the member stays as it is.
  bool dual = false;
  bool leftBehind = false;  ///< It stays although it is not in the form of the others.
  Pedigree pedigree = Pedigree::Converted;
};
/// Works out the texts of a member, and lends them to `use`. It is called from several threads, and must always give
/// the same.
using TextSupplier = std::function<void(std::size_t index, const std::function<void(const TextPair&)>& use)>;

/// The second opinion: a real compiler preprocesses both texts of each selected member, in a scratch folder. `cache`
/// has what it said before. Throws RunError.
Opinions crossCheck(const CompilerOptions& compiler, const Portfolio& portfolio, BookIndex& books,
                    const TextSupplier& texts, Cache& cache);

/// Converts in memory and asks the compiler, until refusals change no further copybook. Fills `options.secondOpinions`.
void gatherSecondOpinions(const CompilerOptions& compiler, const Portfolio& portfolio, ConversionOptions& options,
                          Cache& cache);

/// An error if there were members to check, and the compiler could read none.
std::optional<Diagnostic> complainOfNoOpinion(const Opinions& opinions);

}  // namespace cobfree
