#pragma once

#include <span>
#include <string_view>

namespace spc::data {

/// How strongly a cell's words say that its row sums up others, from weakest to strongest.
enum class TotalLabel {
  None,
  /// A word with other common uses, such as the `All` of pandas.
  Vague,
  /// `Total East`, `East Total` or `Average`.
  Phrase,
  /// `Total`, `Subtotal`, `Summe` and the like.
  Plain
};

struct LabelledCell {
  TotalLabel label = TotalLabel::None;
  std::string_view cell;
};

/// The first of the cells with the strongest label. It is fast enough to be given every row.
LabelledCell findTotalLabel(std::span<const std::string_view> cells);

} // namespace spc::data
