$schema: https://json-schema.org/draft/2020-12/schema
description: One row of config/stocks.csv or assessments.csv. An empty cell counts as absent.
type: object
additionalProperties: false
required: [stock]
dependentRequired:
  source: [source_id, ssb_unit, recruit_unit, recruit_age]
properties:
  stock: {type: string}
  species: {type: string, pattern: "^[a-z][a-z0-9_]*$"}
  name: {type: string}
  source: {type: string}
  source_id: {type: string}
  ssb_unit: {enum: [t, kt]}
  recruit_unit: {enum: [individuals, thousands, millions]}
  recruit_age: {type: integer, minimum: 0}
  year_shift: {type: integer, default: 0}
  first_year: {type: integer}
  last_year: {type: integer}
  spr0_kg: {type: number, exclusiveMinimum: 0}
  spr_from: {type: string}
  areas: {type: string}
  min_lat: {type: number, minimum: -90, maximum: 90, default: -90}
  max_lat: {type: number, minimum: -90, maximum: 90, default: 90}
  min_depth_m: {type: number, minimum: 0, default: 40}
  max_depth_m: {type: number, exclusiveMinimum: 0, default: 300}
  corrected_max_lat: {type: number, minimum: -90, maximum: 90}
  corrected_without: {type: string}
  region: {type: string}
  merged_into: {type: string}
  ices_key: {type: string, pattern: "^[A-Za-z0-9][A-Za-z0-9.-]*$"}
  ram_id: {type: string}
