"""The state-space age-structured model SAM (Nielsen and Berg 2014), fitted by the Laplace approximation.

docs/methods/laplace-gradient.md derives the formulas, in the notation of these modules. Read them in this order.

- `model` holds the data and the settings. `layout` turns them into the arrays that `terms` describes.
- `derivatives` and `links` are the small functions of which every term is made.
- `joint` computes J, the negative log density of the states and the data, with its gradient and its Hessian H.
- `laplace` finds the most likely states.
- `moments`, `shift` and `gradient` differentiate the Laplace approximation L in the parameters θ.
- `likelihood` puts L and its gradient together. `start` and `search` find its minimum, and `fit` adds the errors.
- `residuals` checks a fit.
"""
