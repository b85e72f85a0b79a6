#pragma once

#include "runtime/core/algebra/table.h"

// Entry-by-entry arithmetic on tables of one size, on the calling thread. `out` may be an argument.
namespace spc {

/// All three lie over the same field.
void add(const WritableTable& out, const Table& a, const Table& b);
void subtract(const WritableTable& out, const Table& a, const Table& b);
/// `out` lies over E if either factor does.
void multiply(const WritableTable& out, const Table& a, const Table& b);
/// out = factor * a. `out` lies over E, unless `a` and `factor` both lie in F.
void scale(const WritableTable& out, const Element& factor, const Table& a);
/// out += factor * a, likewise.
void addScaled(const WritableTable& out, const Element& factor, const Table& a);
/// out = low + (high - low) * point, over E.
void fold(const WritableTable& out, const Table& low, const Table& high, const Element& point);
/// At least one lies over E. The other need not hold words.
Element dot(const Table& a, const Table& b);
bool areZeros(ByteSpan bytes);
/// These two, and the two that gather, take tables that hold no words too.
std::optional<uint64_t> firstNonZero(const Table& table);
bool isAllZero(const Table& table);
/// Both lie over the same field.
bool haveSameEntries(const Table& a, const Table& b);
/// out = sum over r of weights[r] * rows[r * stride ...], with `out` and `weights` over E.
void combineRows(const WritableTable& out, const Table& weights, const Table& rows, uint64_t stride);
/// Adds the same to `out`, for adjacent rows over F that need not hold words.
void addRows(const WritableTable& out, const Table& weights, const Table& rows);
/// These weights times the storing factor, which the kernels of a narrow table leave out.
Table weightsForIntegers(const Table& weights);
/// For i in order, out[positions[i]] += in[i], skipping negative positions.
void scatterAdd(const WritableTable& out, std::span<const int64_t> positions, const Table& in);
/// Copies the `run` entries from each of `positions` on, or zeros for a negative position.
void gather(const WritableTable& out, std::span<const int64_t> positions, const Table& in, uint64_t run = 1);
/// The same, but repeats the one entry at each position.
void gatherRepeated(const WritableTable& out, std::span<const int64_t> positions, const Table& in,
                    uint64_t run);

} // namespace spc
