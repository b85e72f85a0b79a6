#pragma once

#include "runtime/base/support/sha256.h"
#include "runtime/base/text/excerpt.h"

#include <deque>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace spc::syntax {

using text::Position;

class Source {
public:
  /// `text` is UTF-8, and its lines end in '\n'.
  Source(std::string path, std::string text);

  const std::string& path() const { return path_; }
  const std::string& text() const { return text_; }
  Position position(uint32_t offset) const;
  /// The nearest offset, if there is no such position.
  uint32_t offset(Position position) const;

private:
  std::string path_, text_;
  std::vector<uint32_t> lineStarts_;
};

/// The bytes `begin..end` of a source. Without a source it is no place.
struct Span {
  const Source* source = nullptr;
  uint32_t begin = 0, end = 0;

  std::string_view text() const { return std::string_view(source->text()).substr(begin, end - begin); }
  Position position() const { return source->position(begin); }
  bool operator==(const Span&) const = default;
};

struct FileRead {
  /// Absolute.
  std::string path;
  /// SHA-256 of the bytes that were read.
  Digest digest{};
  bool operator==(const FileRead&) const = default;
};

/// Owns the sources of one compilation, so it must outlive their spans, trees and diagnostics.
/// A file that cannot be read or decoded, or is too large, is a UserError.
class Sources {
public:
  /// Gives the bytes of a file of at most so many bytes.
  using Reader = std::string (*)(const std::string& path, uint64_t mostBytes);
  Sources();
  explicit Sources(Reader reader) : reader_(reader) {}

  /// Decodes `bytes`, whatever their encoding and line ends.
  const Source& add(const std::string& path, std::string_view bytes);
  const Source& read(const std::string& path);
  /// A file that is not source.
  std::string readBytes(const std::string& path, uint64_t mostBytes);

  /// The token at a position, or no place if no source has that path.
  Span locate(const std::string& path, Position position) const;
  /// The program, its imports and all that it loaded: what a cached build depends on.
  const std::vector<FileRead>& filesRead() const { return filesRead_; }

private:
  Reader reader_;
  std::deque<Source> sources_;
  std::vector<FileRead> filesRead_;
  /// What came from pipes, by path. They can be read only once, and each proof version may need them.
  std::map<std::string, std::string> streams_;
};

} // namespace spc::syntax
