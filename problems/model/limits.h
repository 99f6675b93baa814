#pragma once

/// The sizes past which a model is refused at once. All lie well above real use; docs/model-file.md lists them.
namespace socle::model::limits {

inline constexpr int file_megabytes = 32;
inline constexpr int values = 5'000'000;  ///< in one file
inline constexpr int nesting = 16;        ///< of lists, tables and dotted keys
inline constexpr int name_length = 200;
inline constexpr int expression_length = 2'000;
/// Numbers stay between this and its inverse, so that products of a few cannot overflow.
inline constexpr double magnitude = 1e50;

inline constexpr int corners = 10'000;  ///< of a shape or line
inline constexpr int holes = 2'000;     ///< of a slab or wall; likewise zones
inline constexpr int layers = 1'000;
inline constexpr int places = 100'000;        ///< of one list or grid
inline constexpr int all_places = 1'000'000;  ///< of the whole model
inline constexpr int load_cases = 2'000;      ///< likewise analyses
inline constexpr int modes = 200;

inline constexpr int divisions = 10'000;      ///< of one member
inline constexpr int elements = 2'000'000;    ///< of all members, of all slabs, or of all piles
inline constexpr int wall_elements = 20'000;  ///< of all walls, whose matrices are dense

}  // namespace socle::model::limits
