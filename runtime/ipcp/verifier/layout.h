#pragma once

#include "runtime/abi/interface.h"
#include "runtime/core/algebra/table.h"
#include "runtime/ipcp/plan/plan.h"

namespace spc::ipcp {

/// `base` plus the sum of index times stride, for each point of a grid in row-major order.
std::vector<int64_t> gridOffsets(std::span<const uint64_t> sizes, std::span<const uint64_t> strides,
                                 uint64_t base = 0);
std::vector<uint64_t> rowMajorStrides(std::span<const uint64_t> sizes);

/// Where each of a table's entries lies among the padded ones.
std::vector<int64_t> paddedPositions(const Layout& layout);
/// Where each lies in a TableStore, which pads domains too.
std::vector<int64_t> storePositions(const Layout& layout);
uint64_t storeEntries(const Layout& layout);

/// Both give a table over E, with zeros as its padding.
Table pad(const Table& entries, const Layout& layout);
Table fromStore(const Table& stored, const Layout& layout);

/// The entries of an output, over E.
Table entriesOf(const Field& field, const abi::TableData& output);
/// The reverse, for entries that lie in F.
abi::TableData dataOf(const Table& entries);

} // namespace spc::ipcp
