#include "runtime/data/format.h"

#include "runtime/base/text/excerpt.h"
#include "runtime/data/readers.h"

#include <fmt/format.h>

#include <algorithm>

namespace spc::data {

std::span<const Format> formats() {
  static const Format table[] = {
      {.name = "csv", .endings = {".csv"}, .read = readCsv, .hasColumns = true, .write = writeCsv},
      {.name = "tsv", .endings = {".tsv"}, .read = readTsv, .hasColumns = true, .write = writeTsv},
      {.name = "text", .endings = {".text"}, .read = readSpaced, .hasColumns = true, .write = writeSpaced},
      {.name = "npy",
       .endings = {".npy"},
       .hasSignature = hasNpySignature,
       .read = readNpy,
       .write = writeNpy},
      {.name = "json", .endings = {".json"}, .recognises = isJson, .read = readJson, .write = writeJson},
      {.name = "mtx",
       .endings = {".mtx"},
       .recognises = isMatrixMarket,
       .read = readMatrixMarket,
       .write = writeMatrixMarket,
       .mostDimensionsWritten = 2},
      {.name = "wtns", .endings = {".wtns"}, .hasSignature = hasWtnsSignature, .read = readWtns},
      {.name = "bytes", .read = readBytes, .write = writeBytes, .holdsBytes = true},
      {.name = "hex", .read = readHex, .write = writeHex, .holdsBytes = true},
      {.name = "graph", .read = readGraph, .hasColumns = true}};
  return table;
}

const Format* formatNamed(const std::string& name) {
  for (const Format& format : formats())
    if (format.name == name)
      return &format;
  throw UserError(
      fmt::format("unknown format {}: expected {}", text::quote(name), listFormats(Access::Read)));
}

const Format* formatOfPath(const std::string& path) {
  std::string lower = lowerCase(path);
  for (const Format& format : formats())
    for (std::string_view ending : format.endings)
      if (lower.ends_with(ending))
        return &format;
  return nullptr;
}

bool hasForeignEnding(const std::string& path) {
  static constexpr std::string_view endings[] = {
      ".npz",     ".mat",  ".pkl",  ".pickle", ".pt",     ".pth",     ".safetensors", ".onnx",
      ".h5",      ".hdf5", ".nc",   ".rds",    ".rda",    ".rdata",   ".dta",         ".sav",
      ".xls",     ".xlsx", ".xlsm", ".xlsb",   ".ods",    ".numbers", ".parquet",     ".arrow",
      ".feather", ".orc",  ".avro", ".db",     ".sqlite", ".sqlite3", ".gz",          ".tgz",
      ".bz2",     ".xz",   ".zst",  ".lz4",    ".zip",    ".7z",      ".tar",         ".xml",
      ".html",    ".yaml", ".yml",  ".toml",   ".jsonl",  ".ndjson",  ".cbor",        ".msgpack",
      ".pdf",     ".docx", ".png",  ".jpg",    ".jpeg",   ".r1cs",    ".cnf"};
  std::string lower = lowerCase(path);
  return std::ranges::any_of(endings, [&](std::string_view ending) { return lower.ends_with(ending); });
}

std::string listFormats(Access access) {
  std::vector<std::string_view> names;
  for (const Format& format : formats())
    if (access == Access::Read || format.write != nullptr)
      names.push_back(format.name);
  return fmt::format("{} or {}", fmt::join(names.begin(), names.end() - 1, ", "), names.back());
}

} // namespace spc::data
