#include "compiler/syntax/source.h"

#include "compiler/syntax/limits.h"
#include "runtime/base/text/decode.h"
#include "runtime/base/text/file.h"

#include <algorithm>
#include <filesystem>

namespace spc::syntax {

Source::Source(std::string path, std::string text) : path_(std::move(path)), text_(std::move(text)) {
  lineStarts_.push_back(0);
  for (uint32_t at = 0; at < text_.size(); ++at)
    if (text_[at] == '\n')
      lineStarts_.push_back(at + 1);
}

Position Source::position(uint32_t offset) const {
  uint32_t line = std::ranges::upper_bound(lineStarts_, offset) - lineStarts_.begin();
  uint32_t start = lineStarts_[line - 1];
  return {line, text::positionAt(std::string_view(text_).substr(start), offset - start).column};
}

uint32_t Source::offset(Position position) const {
  uint32_t at = lineStarts_[std::clamp<size_t>(position.line, 1, lineStarts_.size()) - 1];
  for (uint32_t column = 1; column < position.column && at < text_.size() && text_[at] != '\n'; ++column)
    at += text::characterLength(std::string_view(text_).substr(at));
  return at;
}

Sources::Sources() : reader_(text::readFile) {}

const Source& Sources::add(const std::string& path, std::string_view bytes) {
  if (bytes.size() > limits::sourceBytes)
    throw UserError("the source is larger than the limit of " + text::describeBytes(limits::sourceBytes),
                    path);
  return sources_.emplace_back(path, text::decode(std::string(bytes), path));
}

const Source& Sources::read(const std::string& path) {
  return add(path, readBytes(path, limits::sourceBytes));
}

std::string Sources::readBytes(const std::string& path, uint64_t mostBytes) {
  if (auto kept = streams_.find(path); kept != streams_.end())
    return kept->second;
  std::string bytes = reader_(path, mostBytes);
  if (std::error_code absent; std::filesystem::is_other(path, absent))
    streams_[path] = bytes;
  std::error_code noWorkingDirectory;
  std::filesystem::path absolute = std::filesystem::absolute(path, noWorkingDirectory);
  FileRead read{noWorkingDirectory ? path : absolute.string(), Sha256().add(bytes).finish()};
  if (std::ranges::find(filesRead_, read) == filesRead_.end())
    filesRead_.push_back(std::move(read));
  return bytes;
}

Span Sources::locate(const std::string& path, Position position) const {
  auto source = std::ranges::find(sources_, path, &Source::path);
  if (source == sources_.end() || position.line == 0)
    return {};
  const std::string& text = source->text();
  uint32_t begin = source->offset(position), end = begin;
  while (end < text.size() && (std::isalnum(text[end] & 0xff) != 0 || text[end] == '_'))
    ++end;
  return {&*source, begin, end};
}

} // namespace spc::syntax
