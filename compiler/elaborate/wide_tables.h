#pragma once

#include "compiler/elaborate/context.h"

// Tables of wide integers, which hold their limbs along one more axis. compiler/ir/wide.h has the layout.
namespace spc::elaborate {

/// A variable for that axis.
ir::Expr freshPlace(Context& context, const ir::Range& type);

struct WideTable {
  ir::TableId id = 0;
  /// The integer at the indices.
  ir::Expr entry = nullptr;
};

/// A vertex, a leaf or a scratch hint with the limbs of an integer, whose range is wide.
WideTable storeWide(Context& context, ir::Kind kind, const std::string& name, const ir::Exprs& indices,
                    ir::Expr integer, Span span);

/// The limbs of a private table owe their range. This proves that they also spell an integer of its type.
void requireWideType(Context& context, ir::TableId table, const ir::Exprs& indices, Span span);

/// A view of the vector in increasing order, for integers so far apart that a difference does not fit.
View sortedWide(Context& context, const View& vector, Span span);

} // namespace spc::elaborate
