$schema: https://json-schema.org/draft/2020-12/schema
description: config/config.yaml
type: object
additionalProperties: false
$defs:
  names: {type: [array, string, integer], items: {type: [string, integer]}}
  sampler:
    type: object
    additionalProperties: false
    properties:
      chains: {type: integer, minimum: 2}
      attempts:
        type: array
        minItems: 1
        items:
          type: object
          additionalProperties: false
          required: [tune, draws, target_accept]
          properties:
            tune: {type: integer, minimum: 20}
            draws: {type: integer, minimum: 20}
            target_accept: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}
      limits:
        type: object
        additionalProperties: false
        properties:
          max_rhat: {type: number, minimum: 1}
          min_ess: {type: number, minimum: 0}
          max_divergent_share: {type: number, minimum: 0, maximum: 1}
  life_cycle:
    type: object
    additionalProperties: false
    properties:
      months: {$ref: "#/$defs/months"}
      plus_age: {type: integer, minimum: 9, maximum: 13}
      fully_selected_age: {type: integer, minimum: 4, maximum: 9}
      juvenile_m: {type: array, minItems: 4, maxItems: 4, items: {type: number, exclusiveMinimum: 0}}
      adult_m: {type: number, exclusiveMinimum: 0}
      early_file: {type: [string, "null"]}
  months:
    type: array
    minItems: 1
    uniqueItems: true
    items: {type: integer, minimum: 1, maximum: 12}
  pair: {type: array, minItems: 2, maxItems: 2, uniqueItems: true, items: {type: string}}
properties:
  version: {const: 1}
  dataset: {enum: [paper, recent, live, world, example]}
  data: {type: [string, "null"]}
  decimal: {enum: [".", ",", null]}
  encoding: {type: [string, "null"]}
  missing: {$ref: "#/$defs/names"}
  stock: {$ref: "#/$defs/names"}
  column: {type: object, additionalProperties: {type: [string, integer, "null"]}}
  unit: {type: object, additionalProperties: {type: [string, integer]}}
  recruit_age: {type: [integer, "null"]}
  curve: {$ref: "#/$defs/names"}
  covariate: {$ref: "#/$defs/names"}
  ar1: {enum: [true, false, both]}
  years: {type: [string, array, "null"]}
  taxon: {type: [string, "null"]}
  seed: {type: integer, minimum: 0}
  download:
    type: object
    additionalProperties: false
    properties:
      timeout_s: {type: number, exclusiveMinimum: 0}
      attempts: {type: integer, minimum: 1, maximum: 10}
      backoff_s: {type: number, minimum: 0}
  spr:
    type: object
    additionalProperties: false
    properties:
      until_year: {type: integer}
  habitat:
    type: object
    additionalProperties: false
    properties:
      areas: {enum: [computed, published]}
  temperature:
    type: object
    additionalProperties: false
    properties:
      product: {enum: [measured, surface]}
      months: {$ref: "#/$defs/months"}
      layer_m:
        type: array
        minItems: 2
        maxItems: 2
        items: {type: number, minimum: 0, maximum: 1000}
      shelf_depth_m: {type: number, exclusiveMinimum: 0}
      sources:
        type: object
        additionalProperties: {type: array, minItems: 1, items: {type: string}}
  warming_c: {type: number}
  comparison:
    type: object
    additionalProperties: false
    properties:
      species: {$ref: "#/$defs/pair"}
      pairs: {type: array, items: {$ref: "#/$defs/pair"}}
      spr_factors:
        type: object
        additionalProperties:
          type: object
          additionalProperties: {type: number, exclusiveMinimum: 0}
  plankton:
    type: object
    additionalProperties: false
    properties:
      stock: {type: string}
      taxon: {type: string}
      months: {$ref: "#/$defs/months"}
      regions: {type: array, minItems: 1, uniqueItems: true, items: {enum: [NNS, SNS]}}
      index_file: {type: [string, "null"]}
  eggs:
    type: object
    additionalProperties: false
    properties:
      lengths: {type: string}
      growth_curve:
        type: object
        additionalProperties: false
        properties:
          l_infinity_cm: {type: number, exclusiveMinimum: 0}
          k: {type: number, exclusiveMinimum: 0}
          t0: {type: number, maximum: 3}
      largest_egg_pes: {type: number, minimum: 0, maximum: 1}
      exponent_per_c: {type: number, minimum: -0.2, maximum: 0.2}
      temperature_change_c: {type: number, minimum: -3, maximum: 3}
      window_days: {type: [number, "null"], exclusiveMinimum: 0}
  barents:
    type: object
    additionalProperties: false
    properties:
      years: {type: array, minItems: 2, maxItems: 2, items: {type: integer}}
      harvest_multipliers:
        type: array
        minItems: 2
        uniqueItems: true
        contains: {const: 1}
        items: {type: number, minimum: 0}
      hindcast_draws: {type: integer, minimum: 10}
      replicates: {type: integer, minimum: 1}
      sampler: {$ref: "#/$defs/sampler"}
      cod: {$ref: "#/$defs/life_cycle"}
      haddock: {$ref: "#/$defs/life_cycle"}
  forecast:
    type: object
    additionalProperties: false
    properties:
      first_origin: {type: integer}
      horizons: {type: array, minItems: 1, uniqueItems: true, items: {type: integer, minimum: 1}}
      candidates: {type: array, uniqueItems: true, items: {type: string}}
      headline: {type: array, minItems: 1, uniqueItems: true, items: {type: string}}
      held_out_after: {type: integer}
      next_years: {type: integer, minimum: 1}
  advice:
    type: object
    additionalProperties: false
    properties:
      fbar: {type: [string, array, "null"]}
      b_lim: {type: [number, string, "null"]}
      ssb_error: {type: number}
      biology_years: {type: integer}
      selection_years: {type: [integer, "null"]}
      plus_group: {type: [boolean, "null"]}
      fill_weights: {type: boolean}
      f_error: {type: number}
      f_phi: {type: number}
      # YAML would read 0:2:0.05 as one number, in base 60.
      f_grid: {type: [array, string, "null"]}
      effect: {type: [array, string]}
      draws: {type: integer}
      bayes: {type: boolean}
      warming: {type: [number, array, string, "null"]}
      temperatures: {type: [string, "null"]}
      assessments:
        type: object
        additionalProperties:
          type: object
          additionalProperties: false
          required: [species, name, id]
          properties:
            species: {type: string}
            name: {type: string}
            id: {type: string}
            temperature_of: {type: string}
            recruit_age: {type: integer, minimum: 0}
  trust:
    type: object
    additionalProperties: false
    properties:
      simulations: {type: integer, minimum: 2}
  sampler: {$ref: "#/$defs/sampler"}
