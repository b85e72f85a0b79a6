#pragma once

#include "runtime/data/records.h"

namespace spc::data {

/// A Matrix Market file with its header read.
class MatrixMarket {
public:
  explicit MatrixMarket(const Document& document);

  FileShape shape() const { return {{rows_, columns_}, true}; }

  bool isArray() const { return isArray_; }
  bool isPattern() const { return isPattern_; }

  struct Entry {
    /// From 0.
    uint64_t row, column;
    /// Whether it only follows by symmetry.
    bool isMirrored;
    /// The value as written, or the row's number in a pattern.
    std::string_view place;
  };
  Number valueOf(const Entry& entry) const;
  /// Also gives the mirror images that symmetry implies.
  void forEachEntry(const std::function<void(const Entry&)>& visit);

private:
  enum class Symmetry { General, Symmetric, Skew };

  void readBanner();
  bool nextLine();
  void requireCells(size_t count, std::string_view expected) const;
  uint64_t count(size_t cell) const;
  uint64_t coordinate(size_t cell, const char* kind, uint64_t extent) const;

  const Document& document_;
  RecordReader lines_;
  bool isVector_ = false, isArray_ = false, isPattern_ = false;
  Symmetry symmetry_ = Symmetry::General;
  uint64_t rows_ = 0, columns_ = 0, entries_ = 0;
};

} // namespace spc::data
