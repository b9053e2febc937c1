// The rule `article` fills in every result here from results/; see prose.py.
««
rows, printed, errata = claims(), result("scorecard"), result("errata").drop_duplicates("erratum")
n = rows.verdict.value_counts()
count = lambda verdict: n.get(verdict, 0)
kinds = errata.kind.value_counts()
»»
#let title = [\[Re\] Simulating the highs and lows of diffusions without discretisation error]
#set document(title: title, author: "The supremum developers", date: none)
#set page(paper: "a4", margin: (x: 24mm, y: 24mm), numbering: "1")
#set text(font: "Libertinus Serif", size: 11pt, lang: "en", region: "gb")
#set par(justify: true, leading: 0.6em)
#set heading(numbering: "1.1")
#show heading: set block(above: 1.4em, below: 0.8em)
#set math.equation(numbering: "(1)")
#set table(stroke: none, inset: (x: 3.5pt, y: 2.6pt))
#show table: set text(size: 8.5pt, hyphenate: false)
#show table: set par(justify: false)
#set figure(placement: auto)
#show figure.where(kind: table): set figure.caption(position: top)
#show figure.caption: words => align(left, text(size: 9pt, words))
#show raw: set text(size: 0.95em)

#text(size: 9pt, smallcaps[Replication / Monte Carlo methods])
#v(-0.4em)
#par(justify: false, text(size: 19pt, weight: "bold", title))
#v(-0.6em)
The supremum developers

#block(inset: (x: 8mm, y: 2mm), text(size: 9.5pt)[
  *Abstract.* Five sources show how to simulate the maximum and the minimum of Brownian motion and of diffusions with no
  discretisation error, and how to price lookback, barrier and Asian options with them. We implemented them anew in Python,
  from their texts alone. Run times apart, they print «len(printed)» numbers, of which «len(printed) - len(rows)» are arithmetic on the others.
  Of the remaining «len(rows)» results, «count("reproduced")» reproduce as printed, and «count("reproduced after correction")»
  once the misprints of one estimator are mended; «count("not reproduced")» do not reproduce, and «count("undecidable")» cannot be judged
  from what is printed. None of the differences touches a source's main claim. We list «kinds["misprint"]» misprints, and
  measure the effect of each that has one. We also give samplers that need none of the sources' weights, and test the coverage
  of our error bars. One command rebuilds every table and figure, and this article.
])

= Introduction

A lookback option pays on the highest or the lowest price of a path, and a barrier option on whether the path has reached a
level. The obvious way to simulate either is to step along a grid and keep the largest value seen. That is always too low,
and the error falls only as the square root of the step @asmussen1995. No standard error shows it. The five sources that we
replicate each remove that error in some setting, or supply what is needed to do so.

- Sigman @sigman sets out the exact simulation of Brownian motion and geometric Brownian motion (GBM) on any dates.
- Abrahamson @abrahamson2002 draws the maximum of Brownian motion, given its end, in one line.
- McLeish @mcleish2005 derives the joint laws of the high, the low and the close, and applies them to barriers and to
  survivorship bias. The same chapter treats variance reduction for Asian options.
- Calvin @calvin2001 draws the minimum over $m$ dates at a cost that is bounded in $m$.
- Chen and Huang @chen2009 estimate payoffs of the maximum of a general diffusion without bias.

The simplest case shows the idea. If Brownian motion with volatility $sigma$ goes from 0 to $x$ in the time $T$, then by
reflection its maximum $M$ has, whatever the drift,
$ P(M >= m) = exp(- (2 m (m - x)) / (sigma^2 T)), quad m >= max(x, 0). $ <bridge>
Setting @bridge equal to a uniform number and solving for $m$ gives an exact draw.

= Methods

== What was replicated, and how

This is a replication in the strict sense: an independent implementation from the published descriptions. We had no code but
the two short listings in McLeish's chapter. We read scanned texts without their figures, and McLeish's is a draft; the
published book may differ. No author was consulted. The code and the text were written by language models.

The methods form a Python library, with compiled kernels. Beside each sampler stands a deterministic reference that shares no
method with it: a closed form, a quadrature, or a finite-difference solution. The experiments run at the sources'
own sizes. Each has one seed, fixed in the configuration, and no result depends on the number of threads or jobs.

== The verdicts

Every number that a source prints is a row of a scorecard. Let $s$ be our standard error, $s_p$ the sampling noise in the
printed number at the source's own sample size, and $h$ half a unit in its last digit. We agree with it if
$ abs("ours" - "printed") <= «Z» sqrt(s^2 + s_p^2) + h. $ <rule>
Three results need a convention for $h$. We read McLeish's round "around 100" and "around 40%" to the nearest ten, and his drift of 0, which
stands beside one of 0.3, to one decimal. The factor keeps the chance of any false alarm, over all our comparisons, near one in twenty. Where an exact value is known, it
takes the place of ours, with $s = 0$, and our estimate must agree with it too. The scorecard gives both sides of @rule for each
row, so that a reader can see how sharp the verdict is. There are four verdicts.

/ Reproduced: They agree.
/ Reproduced after correction: We ran the formula as printed, and it missed or gave no number; the mended one agrees. Our tables
  shorten this to "corrected".
/ Not reproduced: They do not agree.
/ Undecidable: They do not agree within rounding, but the source says too little for $s_p$ to be known.

Run times get no verdict, and nor do statements in words. Where a source describes a method and prints no number, we choose
parameters and check our code against an exact value. Of those checks, «passed()» pass. They test us and not the sources, so
they enter no count below.

= Results

«table("tally")»

@tab-tally counts the verdicts. Throughout, ± is one standard error, and error bars are 95% intervals. Labels such as C1 name
entries in the errata that accompany the code.

== Calvin: the minimum over many dates

Seen from the time $theta$ of its minimum, a Brownian path is two independent meanders, and a meander is a reweighted
three-dimensional Bessel process $y$. So for a functional $f$ of a path on $[0, 1]$,
$ E f(X) = integral_0^1 E[ f(y - y(0)) / (2 y(0) y(1)) ] dif theta. $ <calvin>
Calvin steps outward from $theta$ along the dates, and keeps the lowest value $b$. From a height $c > 2 b$ the process ever
returns to $b$ with the chance $b \/ c$. If it does not, that side is done. If it does, he draws the time, and skips all the dates
before it (@fig-calvin-constructions).

«figure("calvin/constructions")»

«table("calvin/table1")»

«« last, weight, price = result("calvin/table1").iloc[-1], erratum("C1"), erratum("C1", 1) »»
His one experiment counts the normal variates that a draw takes (@tab-calvin-table1). The claim holds: the mean levels off near
«last.mean_variates:.0f». Of his numbers, «tally(claims("Calvin"))», and @differences returns to the first row. The
counts cannot reveal the paper's one misprint, an end value that starts from the wrong place (C1). As printed, the weights in
@calvin average «number(weight.printed, weight.std_error)» in place of 1, and a lookback call worth «price.right:.2f» is priced
at «number(price.printed, price.std_error)».

== Chen and Huang: any diffusion

Lamperti's change of scale turns a diffusion into $dif Y = alpha(Y) dif t + dif W$. With $A' = alpha$ and
$phi.alt = (alpha^2 + alpha') \/ 2$, Girsanov's theorem gives
$ E g(max Y, Y_T) = E[ g(max W, W_T) exp(A(W_T) - integral_0^T phi.alt(W_t) dif t) ]. $ <wiener>
If $phi.alt$ is bounded, the last factor has an unbiased estimate from the path's values at a few Poisson times, and those can be
drawn jointly with the maximum. The paper compares this "Wiener" estimator with the Euler scheme on three contracts. Each row has
sixteen times the budget of the one before, and its root mean square error (RMSE) comes from ten trials.

«table("chen_huang/table1")»

«table("chen_huang/table2")»

«table("chen_huang/table3")»

«figure("chen_huang/rmse")»

««
exact = [result(f"chen_huang/table{k}").exact[0] for k in (1, 2, 3)]
costs = [result(f"chen_huang/table{k}").groupby("method").variates.max() for k in (1, 2, 3)]
dearer = [cost["euler"] / cost["wiener"] for cost in costs]
undefined, split = erratum("CH1"), erratum("CH8")
rates = result("chen_huang/rates").set_index(["table", "method"])
cut, times = result("chen_huang/truncation").iloc[-1], result("timings/run_times")
»»
Tables #ref(<tab-chen_huang-table1>, supplement: none) to #ref(<tab-chen_huang-table3>, supplement: none) and
@fig-chen_huang-rmse set our runs beside theirs. Of the printed results, «tally(claims("Chen"))». The exact prices are
«exact[0]:.4f», «exact[1]:.4f» and «exact[2]:.6f»; the paper could only simulate the third. An RMSE from ten trials is uncertain by
about a fifth, so those rows are weak tests, and the loosest could fail only by being too large. Where Euler's bias dominates, its RMSE
also says little that its price does not. The prices are the sharp tests.

All «sum(rows.erratum == "CH1")» results for the Wiener estimator depend on its misprints. The printed formula for $W_T$ is undefined in «undefined.printed:.0%» of draws (CH1). Further
misprints are in the weight: with the printed $phi.alt$, for one, the third price would be «erratum("CH5").printed:.4f» (CH5). The
authors' tables agree with the mended formulas, so their program was evidently right. The text takes Euler's maximum from the
first step, where we count the starting value too. We ran both, and the difference changes
«sum((rows.erratum == "CH6") & (rows.verdict != "reproduced")) or "none"» of the «sum(rows.erratum == "CH6")» verdicts on that scheme (CH6).

In the first table our RMSE falls from row to row by the mean factor
«number(rates.rate[1, "wiener"], rates.std_error[1, "wiener"])» for the Wiener estimator, and
«number(rates.rate[1, "euler"], rates.std_error[1, "euler"])» for Euler's. We hold these against the rates in the paper's text,
«erratum("CH7").printed:.4f» and «erratum("CH7", 1).printed:.4f»; its own table gives «erratum("CH7").right:.4f» and
«erratum("CH7", 1).right:.4f» (CH7). The paper's split of Euler's budget between steps and paths does not suit the order of
bias that it states. Growing the two alike from the first row would lower the RMSE in the third row from «split.printed:.2f» to «split.right:.2f» (CH8), which leaves
the conclusion as it was. The paper's rows are matched by run time, with Euler taking «times.printed_ratio.min():.1f» to
«times.printed_ratio.max():.1f» times as long. That balance depends on the program. Counted in normal variates, our largest Euler rows cost
«min(dearer):.0f» to «max(dearer):.0f» times the Wiener rows beside them; the repository has our run times.

Where $phi.alt$ is unbounded the paper holds it constant beyond $plus.minus U$, and proves that the bias falls like a normal tail. We
measured that bias as a difference on common paths, and found it again from the Feynman-Kac equation
(«passed("chen_huang/truncation")» levels agree). At $U = «cut.truncation:g»$ it is «number(cut.value, cut.std_error)».

== McLeish: variance reduction, barriers and survivors

«« prices = result("mcleish/asian_control_variate") »»
*The Asian call.* The option on the geometric average has a closed form, and serves as a control variate for that on the arithmetic
one. Of the standard errors in his table (@tab-mcleish-asian_control_variate), «tally(claims("McLeish", "Table 4.1"))», once the average
counts the starting price, as his listing does (M2). He puts the gain in efficiency at "several hundred"; we find
«prices.efficiency.min():,.0f» to «prices.efficiency.max():,.0f». The listing also returns a score function, which gives the price's
derivative in the interest rate from the same paths. He prints no value for it, and «passed("mcleish/score")» of ours agree with
quadrature.

«table("mcleish/asian_control_variate")»

«« gain = result("mcleish/payoffs").set_index("quantity").efficiency »»
*One and two barriers.* The chapter's laws for the high, the low and the close come with no numbers. We checked them on trees, on paths
from independent samplers and by quadrature, and
«passed("mcleish/trinomial", "mcleish/pivots", "mcleish/payoffs", "mcleish/two_barriers")» checks pass, some after a misprint is mended.
The most consequential is in Theorem 47, whose display has lost the alternating signs and one term of its proof: a chance of
«erratum("M14").right:.3f» comes out as «erratum("M14").printed:.3f» (M14). Of his two estimators for a knock-out, weighting by the chance
of survival has «gain["up-and-out call, survival_weight"]:.1f» times the efficiency of drawing the high in our example, and the reflected
payoff «gain["up-and-out call, reflection"]:.2f» times.

«« wild = result("mcleish/survivorship").iloc[-1] »»
*Survivorship.* A fund that is seen only if it never fell to a floor looks better than it is, and the more so the higher its volatility.
His Figure 5.10 reproduces as printed (@fig-mcleish-survivorship). At the volatility «wild.volatility:g» the survivors' mean close is
«wild.survivor_mean:.1f», which he reads as "around 100".

«figure("mcleish/survivorship", 62)»

== Sigman and Abrahamson

Neither prints a number. For Sigman's paths, options, portfolio and random walk, «passed("sigman/examples", "sigman/random_walk")» checks
pass; his numbered steps for a barrier option can be read as taking the last interval twice (S1). For Abrahamson's sampler and its use for
ruin, «passed("abrahamson/extremes")» pass. His formula needs a unit exponential where the text can be read as asking for a uniform, which
would give the standard bridge a mean maximum of «erratum("A2").printed:.3f» in place of «erratum("A2").right:.3f» (A2).

= What does not reproduce <differences>

@tab-differences has every result that we could not confirm.

«table("differences", columns={"quantity": "Quantity", "published": "Printed", "ours": {"head": "Ours", "digits": 3}, "gap": {"head": "Gap", "digits": 3}, "allowed_gap": {"head": "Allowed", "digits": 3}, "verdict": "Verdict"})»

««
first = result("calvin/table1").iloc[0]
smallest, funds = claims("Calvin").iloc[0], config["mcleish_survivors"]
shifts = result("mcleish/importance").set_index("shift")
five, ten = result("mcleish/subintervals").query("drift == 0").itertuples()
readings = result("mcleish/eight_percent")
drift = result("mcleish/survivor_drifts").query("portfolio == 1 and barriers == 2").iloc[0]
»»
*Calvin's smallest grid.* For the mean the gap is «smallest.gap:.3f», and «smallest.allowed_gap:.3f» is allowed, so another seed could
change that verdict. His steps do not say what happens at the end of the grid, and we stop there. If they run on past it, the counts become
«first.mean_overrun:.1f» and «first.sd_overrun:.1f» (C4). We picked that reading because it fits, so it is a conjecture, and changes
no verdict.

*McLeish's return of «config["mcleish_survivors"]["expected_return"]:.0%».* His example has a volatile fund that rose from «funds["open"]» to «funds["closes"][0]» in a year, among funds that are closed if they fall to
«funds["lower"]». He says that with this expected return, the survivors' mean close would be very near that fund's. We
get «readings.survivor_mean[0]:.1f», and the return that gives his close is «readings.percent.iloc[-2]:.1f»%. His conclusion does hold for the
mean log return, by which he measures performance elsewhere; matching that takes «readings.percent.iloc[-1]:.1f»% (M20).

*His drift between two barriers.* With a ceiling added, he estimates the fund's drift by equating the survivors' mean log return to the one seen. That equation omits the division by the chance of survival, and as printed has no solution for the
volatile fund (M16). Mended, it gives «drift.log_drift:.2f», not zero. But the 95% interval from one year is «drift.interval_low:.1f» to
«drift.interval_high:.1f», so his conclusion, that the record is consistent with no drift, stands.

*His efficiency of importance sampling.* He prices a rarely exercised call by shifting the mean of the log return. By quadrature, the shift in his program listing has the efficiency «shifts.efficiency["listing"]:.0f», and the
text's, which is another, has «shifts.efficiency["text"]:,.0f» (M5). He reports one run of the listing, of unstated size. Nine in ten of our runs
of «config["mcleish_importance"]["samples"]:,» paths give between «shifts["one_run_5%"]["listing"]:.1f» and
«shifts["one_run_95%"]["listing"]:.0f», so his number is plausible. The size of his run would decide it (@fig-mcleish-importance).

«figure("mcleish/importance", 62)»

*His chances that the high and the low share a subinterval.* He cuts a period into equal pieces, and asks how often one piece holds both extremes. Quadrature gives «five.exact:.4f» for five
pieces and «ten.exact:.5f» for ten. His
values are of that size, but he does not say how they were found. The advice that rests on them is sound: with five pieces, drawing the two
extremes independently moves no corridor's probability that we tried by more than «five.largest_error:.5f».

The errata have «kinds["misprint"]» misprints, «kinds["remark"]» remarks on passages that are right but open to misreading, and
«kinds["extension"]» extensions. Each was read a second time, from its author's side, and says where the fault may be our scan's.

= What is new

«« daily = 252; samplers = result("calvin/samplers").set_index(["steps", "method"]).loc[daily] »»
*Discrete minima with no weights.* Calvin's weight in @calvin has infinite variance, since $theta$ is uniform (C2). Drawing it from the arcsine
law makes the variance finite. We also give two samplers with no weight. One draws the end value and the continuous minimum first, and applies
his skip to the Bessel bridges on either side; it takes any dates. The other, for evenly spaced dates, applies the known stick-breaking description of a walk's
convex minorant @abramson2011, whose like has been used to simulate Lévy processes @gonzalez2018. On «daily» dates they take «samplers.variates["skip_rule"]:.0f» and «samplers.variates["stick_breaking"]:.1f» variates
against his «samplers.variates["calvin"]:.0f», with the plain walk's variance (@fig-calvin-cost). We hold all of them to the exact prices from
Spitzer's identity @spitzer1956.

«figure("calvin/cost")»

««
coverage = result("pricing/coverage")
shares = coverage[["fixed", "to_tolerance"]].stack().dropna()
»»
*Default estimators with tested error bars.* The library draws a path at a few times and treats the rest as Brownian bridges. For a general diffusion
those times include the Poisson ones, and the path is guided by the drift, with the weight of @wiener corrected to match. It integrates over the leading
normals on scrambled Sobol points @owen1995. Near a boundary it takes exact steps and thins the bridges instead, and for some barriers on dates it corrects a closed
form at the first hit. Jumps only add times. Over «coverage.seeds[0]:,» seeds for each of «len(coverage)» contracts, by «coverage.method.nunique()» such estimators, its 95% intervals covered the reference
price «shares.min():.1%» to «shares.max():.1%» of the time (@fig-pricing-coverage).

«figure("pricing/coverage", 72)»

«« rmse = result("pricing/feller").groupby(["contract", "method"]).rmse.last() »»
*Paths that reach zero.* We repeat Chen and Huang's comparison for a square-root process that violates Feller's condition, where their weight is not
defined, with exact steps and thinned bridges. At the largest budget the error of the full-truncation Euler scheme is
«rmse["Lookback put", "Euler"] / rmse["Lookback put", "Thinning"]:.1f» times ours for a lookback on the maximum, but only
«rmse["Lookback call", "Euler"] / rmse["Lookback call", "Thinning"]:.1f» times ours for one on the minimum, which is usually zero and dear to follow.

««
pooled, windows = result("market/redekop").set_index("ticker").loc["all"], result("market/redekop_windows")
rejected = result("market/pivot_tests").query("baseline_p_value < 0.01 and pivot.str.endswith('ratio')").ticker.unique()
ideal = result("market/estimators").query("drift == 0 and trades.isna()").set_index("estimator")
»»
*Volatility from highs and lows.* McLeish remarks that the high and the low hold much information on volatility. With exact draws of a period's open, high, low and
close, a _bar_, we confirm that one is worth «ideal.exact_efficiency["garman_klass"]:.1f» closes to the estimator of Garman and Klass @garman1980. An estimator
from his exponential law for the high alone is worth «ideal.exact_efficiency["mcleish_high"]:.1f». The gain is paid for in bias when a price is seen at few trades (@fig-market-estimators).

«figure("market/estimators")»

*Real prices.* With no drift, the ratio $(H - O) \/ (2 H - O - C)$ of a day's open, high and close is uniform. McLeish reports Redekop's finding
that real prices put it near 0 or 1 "far too often", and shows no data. On «pooled.bars:,.0f» daily bars of «len(config["market_redekop"]["tickers"])» stocks, «pooled.at_ends:.1%» are
exactly at an end. How large the excess near the ends looks depends on the window (@tab-market-redekop_windows). Rounding to cents would explain
«pooled.at_ends_at_ticks:.1%». Seeing a Brownian price at finitely many trades could explain the rest of that share, but we had to fit their number. Even so, a test of the
whole law rejects that explanation at the 1% level for «" and ".join(rejected) or "no stock"». Counts of trades would be needed to say more.

«table("market/redekop_windows")»

= Limits

We could not see the sources' figures, so ours are redrawn from the text, and only values that the text quotes are compared. Any misprint may belong
to our copies alone. A verdict of agreement is only as sharp as the source's own noise and rounding allow, and the rule's noise term assumes that the
sources ran what they describe. Most of McLeish's chapter, and all of Sigman's and Abrahamson's notes, print no numbers: there we have shown that the
methods work at parameters of our choosing, which is less than a replication.

= Conclusion

The main claim of each source holds. The extremes of Brownian motion can be drawn exactly, in continuous time or on any number of dates, at a
bounded cost; and payoffs of a diffusion's extremes can be estimated at the square-root rate. The obstacles to replication were misprints and
unstated details, not the ideas. Several misprints give a plausible wrong number with a small error bar. Anyone who implements these methods
should hold each sampler to a value that was found in another way.

*Code and data.* The repository @supremum holds the library, the scorecard, the errata and a notebook on each topic. `make reproduce` rebuilds them
all, with this article, whose results are filled in from the same run. The real prices are Quandl's WIKI prices, which are in the public domain, read
from the package `bokeh-sampledata`. Our copy of Calvin's paper lacks its title and year, and that of Sigman's notes its author and date; those
details are unconfirmed.

#set text(size: 9pt)
#bibliography("references.bib", title: [References], style: "ieee")
