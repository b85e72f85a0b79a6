#pragma once

#include <span>
#include <string_view>

namespace spc::data {

/// How strongly a cell's words say that its row sums up others, from weakest to strongest.
enum class TotalLabel {
  None,
  /// A word with other common uses, such as the `All` of pandas.
  Vague,
  /// The statistics of a footer. `Max` may be a name, so the first three count only if the value fits.
  Least,
  Greatest,
  Count,
  /// Or a median, or a deviation.
  Average,
  /// `Total East` or `East Total`.
  Phrase,
  /// `Total`, `Subtotal`, `Summe` and the like.
  Plain
};

inline bool maySayTotal(TotalLabel label) {
  return label == TotalLabel::Vague || label >= TotalLabel::Phrase;
}

struct LabelledCell {
  TotalLabel label = TotalLabel::None;
  std::string_view cell;
};

/// The first of the cells with the strongest label. It is fast enough to be given every row.
LabelledCell findTotalLabel(std::span<const std::string_view> cells);

} // namespace spc::data
