// A Ricker hierarchy with terms on alpha and on log beta, under gadid's priors.
// The columns are centred and made orthogonal, the likelihood is one vector statement, and each
// stock's level, which its data fix well, is centred. Log beta is tried both ways.
// The syntax is that of Stan 2.21, which Debian 12 has.
data {
  int n;
  int stocks;
  int terms;
  int stock[n];
  vector[n] y;
  vector[n] s; // SSB over its geometric mean
  matrix[n, terms] x; // centred
  vector[stocks] h; // centred
  vector[terms] slope_sd;
  vector[7] prior; // mean and SD of alpha; SDs of log beta and of h; scales of the three spreads
  int is_centred;
}
transformed data {
  matrix[n, terms] q = qr_thin_Q(x) * sqrt(n - 1);
  matrix[terms, terms] to_slopes = inverse(qr_thin_R(x) / sqrt(n - 1));
}
parameters {
  real alpha_mean;
  vector[terms] turned;
  vector[2] beta;
  real<lower=0> alpha_sd;
  real<lower=0> beta_sd;
  vector[stocks] alpha;
  vector[stocks] free_beta;
  vector<lower=0>[stocks] sigma;
}
transformed parameters {
  vector[terms] slopes = to_slopes * turned;
  vector[stocks] log_beta = is_centred ? free_beta : beta[1] + beta[2] * h + beta_sd * free_beta;
}
model {
  vector[stocks] per_beta = exp(-log_beta);
  alpha_mean ~ normal(prior[1], prior[2]);
  target += normal_lpdf(slopes | 0, slope_sd);
  beta ~ normal(0, prior[3:4]);
  alpha_sd ~ normal(0, prior[5]);
  beta_sd ~ normal(0, prior[6]);
  sigma ~ normal(0, prior[7]);
  alpha ~ normal(alpha_mean, alpha_sd);
  if (is_centred) free_beta ~ normal(beta[1] + beta[2] * h, beta_sd);
  else free_beta ~ std_normal();
  y ~ normal(alpha[stock] + q * turned - s .* per_beta[stock], sigma[stock]);
}
