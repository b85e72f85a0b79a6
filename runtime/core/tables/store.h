#pragma once

#include "runtime/abi/evaluation_plan.h"
#include "runtime/core/algebra/random.h"
#include "runtime/core/tables/program.h"
#include "runtime/core/tables/search_index.h"

namespace spc {

/// The tables of one run, padded, by TableId. Ids past the plan's are the caller's to use.
class TableStore {
public:
  /// Takes the inputs that are given, and the constants.
  TableStore(const Program& program, Inputs inputs);
  TableStore(const TableStore&) = delete;

  const Program& program() const { return program_; }
  const Field& field() const { return program_.field(); }

  bool has(abi::TableId id) const { return id < entries_.size() && entries_[id].isPresent; }
  /// Of a sparse table, only the entries at its keys. It is narrow if its plan says so.
  const Table& operator[](abi::TableId id) const;
  /// A sparse table's increasing positions; null for a dense one.
  const std::vector<uint64_t>* keys(abi::TableId id) const;

  void put(abi::TableId id, Table values, std::optional<std::vector<uint64_t>> keys = std::nullopt);
  void drop(abi::TableId id);
  /// Zeros in the table's own storage, which are to become the table. That spares it a move later.
  void reserve(abi::TableId id, WritableTable place) { entries_[id].reserved = std::move(place); }
  std::optional<WritableTable> takeReserved(abi::TableId id) {
    return std::exchange(entries_[id].reserved, {});
  }
  /// Frees what only hints and the checks of asserts needed.
  void dropScratch();
  void drawChallenges(Random& random);

  /// Lets hints count and find the entries of a dense table.
  void index(const abi::Search& search);
  /// Lets hints read a dense table in sorted order.
  void sort(abi::TableId id);
  /// Runs generated index arithmetic or a hint; see abi::ScalarFunction. Threads may call it at once.
  uint64_t call(const abi::ScalarCall& scalar, uint64_t begin, uint64_t end, void* out) const;

private:
  struct Entry {
    bool isPresent = false;
    Table values;
    std::optional<std::vector<uint64_t>> keys;
    std::vector<int64_t> integers;
    /// By the number of axes that pick a row.
    std::map<uint64_t, SearchIndex> indices;
    std::optional<Table> sorted;
    std::optional<WritableTable> reserved;
  };
  struct Frame : abi::Frame {
    const TableStore* store;
  };

  void loadInput(abi::TableId id, abi::TableData data);
  void putIntegers(abi::TableId id, const void* unpadded);
  static int64_t search(const abi::Frame* frame, uint64_t table, uint64_t rowAxes, uint64_t row,
                        const uint8_t* word, uint64_t counts);

  const Program& program_;
  std::vector<Entry> entries_;
  std::vector<const uint8_t*> words_, sorted_;
  std::vector<const int64_t*> integers_;
  Frame frame_;
};

} // namespace spc
