#pragma once

#include "portfolio/library.h"
#include "verify/verify.h"

namespace cobfree {

/// A COPY that moved from fixed to free form reads its book as free, unless the book says otherwise.
class BookForms {
 public:
  explicit BookForms(const Portfolio& results) : results_(results), library_(results, options_) {}

  /// The first such COPY in `converted`, which is member `index` of the results, whose book is still in fixed form.
  [[nodiscard]] std::optional<Difference> findStranded(const Source& original, const Source& converted,
                                                       std::size_t index) const;

 private:
  const Portfolio& results_;
  ConversionOptions options_;
  Library library_;
};

}  // namespace cobfree
