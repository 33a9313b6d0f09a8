-- CreateTable
CREATE TABLE "datasets" (
    "id" UUID NOT NULL,
    "workspace" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "deleted_at" TIMESTAMPTZ(3),
    "caller" TEXT NOT NULL,
    "sha256" TEXT NOT NULL,
    "bytes" BIGINT NOT NULL,
    "file_name" TEXT,
    "options" TEXT NOT NULL,
    "reading" TEXT NOT NULL,

    CONSTRAINT "datasets_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "file_chunks" (
    "sha256" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "content" BYTEA NOT NULL,

    CONSTRAINT "file_chunks_pkey" PRIMARY KEY ("sha256","position")
);

-- CreateTable
CREATE TABLE "runs" (
    "id" UUID NOT NULL,
    "workspace" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "kind" TEXT NOT NULL,
    "status" TEXT NOT NULL,
    "model" TEXT,
    "duration_ms" DOUBLE PRECISION NOT NULL,
    "caller" TEXT NOT NULL,
    "request_id" TEXT NOT NULL,
    "version" TEXT NOT NULL,
    "seed" INTEGER NOT NULL,
    "input_hash" TEXT NOT NULL,
    "dataset_id" UUID,
    "fit_id" UUID,
    "request" TEXT NOT NULL,
    "result" TEXT,
    "error" TEXT,

    CONSTRAINT "runs_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "fits" (
    "id" UUID NOT NULL,
    "workspace" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "run_id" UUID NOT NULL,
    "model" TEXT NOT NULL,
    "method" TEXT NOT NULL,
    "label" TEXT,
    "dataset_id" UUID,
    "parameters" TEXT NOT NULL,
    "state" TEXT NOT NULL,

    CONSTRAINT "fits_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "predictions" (
    "id" UUID NOT NULL,
    "workspace" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "run_id" UUID NOT NULL,
    "fit_id" UUID NOT NULL,

    CONSTRAINT "predictions_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "datasets_workspace_id_idx" ON "datasets"("workspace", "id");

-- CreateIndex
CREATE INDEX "datasets_sha256_idx" ON "datasets"("sha256");

-- CreateIndex
CREATE INDEX "runs_workspace_id_idx" ON "runs"("workspace", "id");

-- CreateIndex
CREATE INDEX "runs_fit_id_idx" ON "runs"("fit_id");

-- CreateIndex
CREATE INDEX "runs_dataset_id_idx" ON "runs"("dataset_id");

-- CreateIndex
CREATE UNIQUE INDEX "fits_run_id_key" ON "fits"("run_id");

-- CreateIndex
CREATE INDEX "fits_workspace_id_idx" ON "fits"("workspace", "id");

-- CreateIndex
CREATE INDEX "fits_workspace_label_id_idx" ON "fits"("workspace", "label", "id");

-- CreateIndex
CREATE INDEX "fits_dataset_id_idx" ON "fits"("dataset_id");

-- CreateIndex
CREATE UNIQUE INDEX "predictions_run_id_key" ON "predictions"("run_id");

-- CreateIndex
CREATE INDEX "predictions_workspace_id_idx" ON "predictions"("workspace", "id");

-- CreateIndex
CREATE INDEX "predictions_fit_id_idx" ON "predictions"("fit_id");

-- AddForeignKey
ALTER TABLE "fits" ADD CONSTRAINT "fits_run_id_fkey" FOREIGN KEY ("run_id") REFERENCES "runs"("id") ON DELETE RESTRICT ON UPDATE RESTRICT;

-- AddForeignKey
ALTER TABLE "fits" ADD CONSTRAINT "fits_dataset_id_fkey" FOREIGN KEY ("dataset_id") REFERENCES "datasets"("id") ON DELETE RESTRICT ON UPDATE RESTRICT;

-- AddForeignKey
ALTER TABLE "predictions" ADD CONSTRAINT "predictions_run_id_fkey" FOREIGN KEY ("run_id") REFERENCES "runs"("id") ON DELETE RESTRICT ON UPDATE RESTRICT;

-- AddForeignKey
ALTER TABLE "predictions" ADD CONSTRAINT "predictions_fit_id_fkey" FOREIGN KEY ("fit_id") REFERENCES "fits"("id") ON DELETE RESTRICT ON UPDATE RESTRICT;

-- Postgres compresses slowly enough to triple the time of a large upload.
ALTER TABLE "file_chunks" ALTER COLUMN "content" SET STORAGE EXTERNAL;
