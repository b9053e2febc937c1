$schema: https://json-schema.org/draft/2020-12/schema
description: The workflow's configuration. Each experiment takes exactly the keys that it requires.
type: object
additionalProperties: false
required: [version, output, notebooks, jobs]

$defs:
  count: {type: integer, minimum: 1, maximum: 1000000000000}
  positive: {type: number, exclusiveMinimum: 0}
  number: {type: number}
  counts: {type: array, minItems: 1, items: {$ref: "#/$defs/count"}}
  positives: {type: array, minItems: 1, items: {$ref: "#/$defs/positive"}}
  numbers: {type: array, minItems: 1, items: {$ref: "#/$defs/number"}}
  settings:  # a name has one meaning wherever it stands
    type: object
    properties:
      seed: {type: integer, minimum: 0}
      euler: {type: array, items: {$ref: "#/$defs/counts", minItems: 2, maxItems: 2}}
      tickers: {type: array, minItems: 1, items: {type: string}}
      correlation: {type: array, items: {$ref: "#/$defs/numbers"}}
    patternProperties:
      ^(samples|trials|paper_trials|repeats|dates|most_steps)$:
        $ref: "#/$defs/count"
      ^(steps|budgets|wiener|pieces|trades|funds)$:
        $ref: "#/$defs/counts"
      ^(maturity|horizon|strike|open|lower|upper|mean_close|truncation|spot|barrier|volatility|close|gain|tolerance|near|tick)$:
        $ref: "#/$defs/positive"
      ^(volatilities|brownian_volatilities|strike_over_spot|truncations|times|closes|checks|windows|step_chances|spots|bumps)$:
        $ref: "#/$defs/positives"
      ^(rate|speed|level|drift|start|rate_volatility|theta|log_drift|constant_rate|expected_return)$:
        $ref: "#/$defs/number"
      ^(correlations|drifts|log_drifts|shares)$:
        $ref: "#/$defs/numbers"

properties:
  version: {const: 1}
  output: {type: string}
  notebooks: {type: boolean}
  jobs: {$ref: "#/$defs/count"}
  calvin_table1:
    $ref: "#/$defs/settings"
    required: &calvin_table1 [seed, samples, large_samples, larger_samples, steps]
    propertyNames: {enum: *calvin_table1}
    properties:
      large_samples: {$ref: "#/$defs/count"}
      larger_samples: {type: array, items: {$ref: "#/$defs/counts", minItems: 2, maxItems: 2}}
  plot_calvin_constructions:
    $ref: "#/$defs/settings"
    required: &seed_alone [seed]
    propertyNames: {enum: *seed_alone}
  calvin_samplers:
    $ref: "#/$defs/settings"
    required: &calvin_samplers [seed, model, maturity, steps, samples, most_steps]
    propertyNames: {enum: *calvin_samplers}
    properties:
      model:
        $ref: "#/$defs/settings"
        required: &calvin_samplers_model [spot, rate, volatility]
        propertyNames: {enum: *calvin_samplers_model}
  chen_huang_table1:
    $ref: "#/$defs/settings"
    required: &chen_huang_table1 [seed, model, contract, trials, wiener, euler]
    propertyNames: {enum: *chen_huang_table1}
    properties:
      model:
        $ref: "#/$defs/settings"
        required: &chen_huang_table1_model [spot, rate, volatility]
        propertyNames: {enum: *chen_huang_table1_model}
      contract:
        $ref: "#/$defs/settings"
        required: &chen_huang_table1_contract [maturity]
        propertyNames: {enum: *chen_huang_table1_contract}
  chen_huang_table2:
    $ref: "#/$defs/settings"
    required: &chen_huang_table2 [seed, model, contract, trials, wiener, euler]
    propertyNames: {enum: *chen_huang_table2}
    properties:
      model:
        $ref: "#/$defs/settings"
        required: &chen_huang_table2_model [spot, rate, volatility]
        propertyNames: {enum: *chen_huang_table2_model}
      contract:
        $ref: "#/$defs/settings"
        required: &chen_huang_table2_contract [maturity, strike, barrier]
        propertyNames: {enum: *chen_huang_table2_contract}
  chen_huang_table3:
    $ref: "#/$defs/settings"
    required: &chen_huang_table3 [seed, model, contract, truncation, trials, wiener, euler]
    propertyNames: {enum: *chen_huang_table3}
    properties:
      model:
        $ref: "#/$defs/settings"
        required: &chen_huang_table3_model [spot, speed, level, volatility, rate]
        propertyNames: {enum: *chen_huang_table3_model}
      contract:
        $ref: "#/$defs/settings"
        required: &chen_huang_table3_contract [maturity]
        propertyNames: {enum: *chen_huang_table3_contract}
  chen_huang_rates:
    $ref: "#/$defs/settings"
    required: &chen_huang_rates [seed, paper_trials]
    propertyNames: {enum: *chen_huang_rates}
  chen_huang_as_printed: &sized
    $ref: "#/$defs/settings"
    required: &size [seed, samples]
    propertyNames: {enum: *size}
  chen_huang_misprints: *sized
  mcleish_score: *sized
  mcleish_asian_control_variate:
    $ref: "#/$defs/settings"
    required: &mcleish_asian_control_variate [seed, strike, rate, maturity, dates, volatilities, strike_over_spot, samples, repeats]
    propertyNames: {enum: *mcleish_asian_control_variate}
  mcleish_survivorship:
    $ref: "#/$defs/settings"
    properties:  # before `required`, so that these defaults are filled in first
      log_drift: {default: 0}
      volatility: {default: 0.3}
      funds: {default: [1, 3, 30, 300]}
      repeats: {default: 500}
    required: &mcleish_survivorship [seed, open, lower, mean_close, horizon, volatilities, brownian_volatilities, samples, log_drift, volatility, funds, repeats]
    propertyNames: {enum: *mcleish_survivorship}
  mcleish_asian_efficiency:
    $ref: "#/$defs/settings"
    required: &mcleish_asian_efficiency [seed, strike, rate, maturity, dates, volatilities, samples]
    propertyNames: {enum: *mcleish_asian_efficiency}
  mcleish_importance:
    $ref: "#/$defs/settings"
    required: &mcleish_importance [seed, call, samples, repeats]
    propertyNames: {enum: *mcleish_importance}
    properties:
      call:
        $ref: "#/$defs/settings"
        required: &mcleish_importance_call [spot, strike, rate, volatility, maturity]
        propertyNames: {enum: *mcleish_importance_call}
  mcleish_survivors:
    $ref: "#/$defs/settings"
    required: &mcleish_survivors [seed, open, lower, upper, closes, volatilities, expected_return, samples]
    propertyNames: {enum: *mcleish_survivors}
  mcleish_subintervals:
    $ref: "#/$defs/settings"
    required: &mcleish_subintervals [seed, pieces, drifts, samples]
    propertyNames: {enum: *mcleish_subintervals}
  mcleish_falling_mean:
    $ref: "#/$defs/settings"
    required: &mcleish_falling_mean [seed, open, lower, horizon, volatilities, closes, samples]
    propertyNames: {enum: *mcleish_falling_mean}
  mcleish_girsanov:
    $ref: "#/$defs/settings"
    required: &mcleish_girsanov [seed, model, horizon, dates, drifts, samples]
    propertyNames: {enum: *mcleish_girsanov}
    properties:
      model:
        $ref: "#/$defs/settings"
        required: &mcleish_girsanov_model [spot, speed, level, volatility]
        propertyNames: {enum: *mcleish_girsanov_model}
  mcleish_rates:
    $ref: "#/$defs/settings"
    required: &mcleish_rates [seed, call, correlations, dates, steps, samples]
    propertyNames: {enum: *mcleish_rates}
    properties:
      call:
        $ref: "#/$defs/settings"
        required: &mcleish_rates_call [spot, strike, volatility, maturity, start, speed, level, rate_volatility, constant_rate]
        propertyNames: {enum: *mcleish_rates_call}
  mcleish_trinomial:
    $ref: "#/$defs/settings"
    required: &mcleish_trinomial [seed, theta, step_chances, samples]
    propertyNames: {enum: *mcleish_trinomial}
  mcleish_pivots:
    $ref: "#/$defs/settings"
    required: &mcleish_pivots [seed, spot, start, drift, volatility, horizon, dates, samples]
    propertyNames: {enum: *mcleish_pivots}
  mcleish_payoffs:
    $ref: "#/$defs/settings"
    required: &mcleish_payoffs [seed, model, strike, barrier, lower, maturity, samples]
    propertyNames: {enum: *mcleish_payoffs}
    properties:
      model:
        $ref: "#/$defs/settings"
        required: &mcleish_payoffs_model [spot, rate, volatility]
        propertyNames: {enum: *mcleish_payoffs_model}
  mcleish_two_barriers:
    $ref: "#/$defs/settings"
    required: &mcleish_two_barriers [seed, samples]
    propertyNames: {enum: *mcleish_two_barriers}
  chen_huang_truncation:
    $ref: "#/$defs/settings"
    required: &chen_huang_truncation [seed, truncations, samples]
    propertyNames: {enum: *chen_huang_truncation}
  sigman_examples:
    $ref: "#/$defs/settings"
    required: &sigman_examples [seed, stock, times, horizon, strike, dates, barrier, checks, log_drifts, volatilities, gain, correlations, correlation, samples]
    propertyNames: {enum: *sigman_examples}
    properties:
      stock:
        $ref: "#/$defs/settings"
        required: &sigman_examples_stock [spot, log_drift, volatility]
        propertyNames: {enum: *sigman_examples_stock}
  sigman_random_walk:
    $ref: "#/$defs/settings"
    required: &sigman_random_walk [seed, steps, samples]
    propertyNames: {enum: *sigman_random_walk}
  abrahamson_extremes:
    $ref: "#/$defs/settings"
    required: &abrahamson_extremes [seed, drift, volatility, horizon, close, barrier, samples]
    propertyNames: {enum: *abrahamson_extremes}
  errata:
    $ref: "#/$defs/settings"
    required: &errata [seed, samples]
    propertyNames: {enum: *errata}
  pricing_coverage:
    $ref: "#/$defs/settings"
    required: &pricing_coverage [seed, trials, samples, tolerance]
    propertyNames: {enum: *pricing_coverage}
  pricing_feller:
    $ref: "#/$defs/settings"
    required: &pricing_feller [seed, model, maturity, budgets, trials, samples]
    propertyNames: {enum: *pricing_feller}
  pricing_greek_coverage:
    $ref: "#/$defs/settings"
    required: &pricing_greek_coverage [seed, trials, samples]
    propertyNames: {enum: *pricing_greek_coverage}
  pricing_near_barrier:
    $ref: "#/$defs/settings"
    required: &pricing_near_barrier [seed, model, strike, barrier, maturity, dates, spots, samples]
    propertyNames: {enum: *pricing_near_barrier}
  pricing_greek_noise:
    $ref: "#/$defs/settings"
    required: &pricing_greek_noise [seed, model, strike, barrier, maturity, dates, spot, bumps, samples]
    propertyNames: {enum: *pricing_greek_noise}
  market_estimators:
    $ref: "#/$defs/settings"
    required: &market_estimators [seed, samples, drifts, trades]
    propertyNames: {enum: *market_estimators}
  market_jumps:
    $ref: "#/$defs/settings"
    required: &market_jumps [seed, samples, shares]
    propertyNames: {enum: *market_jumps}
  market_redekop:
    $ref: "#/$defs/settings"
    required: &market_redekop [seed, tickers, near, windows, tick]
    propertyNames: {enum: *market_redekop}
  methods_benchmark:
    $ref: "#/$defs/settings"
    required: &methods_benchmark [seed, budgets, trials, pilot]
    propertyNames: {enum: *methods_benchmark}
    properties:
      trials: {minimum: 2}
      pilot: {$ref: "#/$defs/count"}
  methods_levels:
    $ref: "#/$defs/settings"
    required: &methods_levels [seed, model, maturity, samples, trials]
    propertyNames: {enum: *methods_levels}
